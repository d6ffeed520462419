// The endpoint projection pass.

include "mlir/Pass/PassBase.td"

def ChorEPP : Pass<"chor-epp", "::mlir::ModuleOp"> {
  let summary = "Project choreographies to each location's own program";
  let description = [{
    Replaces each `chor.func` by one `func.func` for each set of roles that a
    location plays in it, and adds `@lamfork_main`, which runs a declared
    location's part of `@main`. In a module without `@main`, every choreography
    is projected for each single name.

    It fails if some location's parts of a branch do not merge. That verdict does
    not depend on the options.

    A fork is fused if no program could tell: it is then compiled both as a real
    thread and as one more role of its parent, and `net.should_fork` picks.
  }];
  let options = [
    Option<"fuse", "fuse", "bool", "true", "Fuse forks where that is possible">,
    Option<"remarks", "remarks", "bool", "false", "Say why a fork is not fused">,
    Option<"checkOnly", "check-only", "bool", "false",
           "Give the verdict and leave the module as it is">,
  ];
  let dependentDialects = ["::lamfork::net::NetDialect", "::mlir::arith::ArithDialect",
                           "::mlir::func::FuncDialect", "::mlir::scf::SCFDialect"];
}
