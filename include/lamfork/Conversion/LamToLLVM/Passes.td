// The pass that converts lam to the LLVM dialect.

include "mlir/Pass/PassBase.td"

def ConvertLamToLLVM : Pass<"convert-lam-to-llvm", "::mlir::ModuleOp"> {
  let summary = "Convert flattened, counted lam code to the LLVM dialect";
  let description = [{
    Every function gets the current fiber as a hidden first argument. The module
    gets the tables that the runtime reads: the layouts of its heap objects and
    the names of its locations.
  }];
  let dependentDialects = ["::mlir::LLVM::LLVMDialect",
                           "::mlir::cf::ControlFlowDialect"];
}
