// The pass that prepares upstream ops for the conversion to the LLVM dialect.

include "mlir/Pass/PassBase.td"

def LegalizeUpstreamOps : Pass<"lam-legalize-upstream-ops", "::mlir::ModuleOp"> {
  let summary = "Rewrite the upstream ops that LLVM lacks, or may compute in several ways";
  let description = [{
    Locations that hold one value branch on it without a message, so a result
    must not depend on what the optimiser knows. A `math` op whose result IEEE
    754 leaves open becomes a call of the math library, under a name that LLVM
    does not know, and every op loses its `fastmath` flags.

    Rounding divisions, integer powers and tests of a float's class are expanded,
    and a `cf.assert` that fails becomes a run-time error.
  }];
  let dependentDialects = ["::lamfork::lam::LamDialect",
                           "::mlir::LLVM::LLVMDialect",
                           "::mlir::arith::ArithDialect",
                           "::mlir::cf::ControlFlowDialect",
                           "::mlir::ub::UBDialect"];
}
