// Translates the LLVM dialect to LLVM IR.

#include "lamfork/Backend/Export.h"
#include "../Passes/FunctionSites.h"

#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/IR/BuiltinOps.h"
#include "mlir/Target/LLVMIR/Dialect/Builtin/BuiltinToLLVMIRTranslation.h"
#include "mlir/Target/LLVMIR/Dialect/LLVMIR/LLVMToLLVMIRTranslation.h"
#include "mlir/Target/LLVMIR/Export.h"
#include "llvm/IR/Module.h"

/// LLVM would compute or replace a call of a C function that it knows by name,
/// at those locations where it sees the operands.
static void keepCallsAsWritten(llvm::Module &module) {
  for (llvm::Function &function : module)
    if (function.isDeclaration() && !function.isIntrinsic() &&
        !function.getName().starts_with("lamfork_"))
      function.addFnAttr(llvm::Attribute::NoBuiltin);
}

std::unique_ptr<llvm::Module>
lamfork::exportToLLVMIR(mlir::ModuleOp module, llvm::LLVMContext &context) {
  mlir::registerBuiltinDialectTranslation(*module.getContext());
  mlir::registerLLVMDialectTranslation(*module.getContext());
  std::unique_ptr<llvm::Module> exported =
      mlir::translateModuleToLLVMIR(module, context, "lamfork");
  if (!exported)
    return nullptr;
  keepCallsAsWritten(*exported);
  for (auto op : module.getOps<mlir::LLVM::LLVMFuncOp>()) {
    auto place = op.getLoc()->findInstanceOf<mlir::FileLineColRange>();
    llvm::Function *function = exported->getFunction(op.getName());
    if (place && function && !op.isExternal())
      FunctionSites::attach(*function, place.getFilename(),
                            place.getStartLine(), place.getStartColumn());
  }
  return exported;
}
