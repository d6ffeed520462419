// The passes of the net dialect, in the order in which they run.

include "mlir/Pass/PassBase.td"

def PinThreads : Pass<"net-pin-threads", "::mlir::ModuleOp"> {
  let summary = "Mark each fork whose thread, or a descendant of it, may do io";
  let description = [{
    Under MPI such a thread stays on its parent's rank, with the same files and
    the same standard streams. A call of a closure is followed back to its
    definitions, and where that fails it may be of any closure of its type.

    Any other fork that `net.should_fork` does not guard is marked `pooled`: its
    thread is always real, and would start before an idle rank could take it.
  }];
  let options = [Option<"remarks", "remarks", "bool", "false", "Name the threads that are pinned">];
}

def OutlineRealForks : Pass<"net-outline-real-forks", "::mlir::ModuleOp"> {
  let summary = "Move the code that `net.should_fork` guards out of line";
  let description = [{
    What stays behind of a fused fork is then plain sequential code, which LLVM
    can inline and turn into loops like any other recursion.
  }];
}

def Expand : Pass<"net-expand", "::mlir::ModuleOp"> {
  let summary = "Reduce net to the ops that the runtime implements";
  let description = [{
    Leaves `net.self`, `net.recv`, `net.spawn`, `net.spawn_group`, `net.should_fork`,
    and `net.send` to one location. Labels become numbers, and collective ops become
    calls of functions that the pass adds.
  }];
  let dependentDialects = ["::mlir::arith::ArithDialect", "::mlir::cf::ControlFlowDialect",
                           "::mlir::scf::SCFDialect"];
}
