// The pass that converts net to the LLVM dialect.

include "mlir/Pass/PassBase.td"

def ConvertNetToLLVM : Pass<"convert-net-to-llvm", "::mlir::ModuleOp"> {
  let summary = "Convert expanded net code, with the lam code around it, to the LLVM dialect";
  let description = [{
    This is `--convert-lam-to-llvm` with patterns that turn the ops which
    `--net-expand` leaves into calls of the runtime. It is the last pass of
    `--net-to-llvm-pipeline`.
  }];
  let dependentDialects = ["::mlir::LLVM::LLVMDialect", "::mlir::cf::ControlFlowDialect"];
}
