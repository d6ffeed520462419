// The passes that let a debugger show variables.

include "mlir/Pass/PassBase.td"

def MarkVariables : Pass<"debug-mark-variables", "::mlir::ModuleOp"> {
  let summary = "Pass each named value to a function that does nothing";
  let description = [{
    The front end names values only in their locations. This pass calls the empty
    `@debug.variable` with each, so that the value's words can be found after
    the lowering. The function borrows its argument, so no count changes. The
    calls become stores for the debugger when the module is exported with `-g`.
  }];
  let options = [
    Option<"optimized", "optimized", "bool", "false",
           "Leave out the assigned variables whose marks could slow a loop">,
  ];
  let dependentDialects = ["::lamfork::lam::LamDialect",
                           "::mlir::func::FuncDialect"];
}

def DescribeVariables : Pass<"debug-describe-variables", "::mlir::ModuleOp"> {
  let summary = "Give each instance of `@debug.variable` its DWARF type";
  let description = [{
    It runs after `--lam-monomorphize`, while values still have their types.
  }];
  let options = [
    Option<"optimized", "optimized", "bool", "false",
           "Let the program's own functions be inlined">,
  ];
  let dependentDialects = ["::mlir::LLVM::LLVMDialect"];
}
