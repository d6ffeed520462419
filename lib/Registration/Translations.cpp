// The translations that lamfork-translate offers.

#include "lamfork/Backend/Export.h"
#include "lamfork/Registration/Registration.h"

#include "mlir/IR/BuiltinOps.h"
#include "mlir/Tools/mlir-translate/Translation.h"
#include "llvm/IR/LLVMContext.h"
#include "llvm/IR/Module.h"

using namespace mlir;

static LogicalResult exportLLVMIR(ModuleOp module, llvm::raw_ostream &output) {
  llvm::LLVMContext context;
  std::unique_ptr<llvm::Module> translated =
      lamfork::exportToLLVMIR(module, context);
  if (!translated)
    return failure();
  translated->print(output, nullptr);
  return success();
}

void lamfork::registerTranslations() {
  static TranslateFromMLIRRegistration toLLVMIR(
      "mlir-to-llvmir", "Translate the LLVM dialect to LLVM IR", exportLLVMIR,
      registerDialects);
}
