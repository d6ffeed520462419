// The translations that lamfork-translate offers.

#include "lamfork/Backend/Backend.h"
#include "lamfork/Backend/Export.h"
#include "lamfork/MLIRGen/MLIRGen.h"
#include "lamfork/Registration/Registration.h"
#include "lamfork/Sema/Frontend.h"
#include "lamfork/Support/Installation.h"

#include "mlir/IR/BuiltinOps.h"
#include "mlir/Tools/mlir-translate/Translation.h"
#include "llvm/IR/LLVMContext.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/SourceMgr.h"

using namespace mlir;

static LogicalResult exportLLVMIR(ModuleOp module, llvm::raw_ostream &output) {
  llvm::LLVMContext context;
  std::unique_ptr<llvm::Module> translated =
      lamfork::exportToLLVMIR(module, context);
  if (!translated)
    return failure();
  lamfork::markAsUnchecked(*translated);
  translated->print(output, nullptr);
  return success();
}

static OwningOpRef<Operation *> importSource(llvm::SourceMgr &input,
                                             MLIRContext *context) {
  const llvm::MemoryBuffer *file = input.getMemoryBuffer(input.getMainFileID());
  lamfork::FrontendOptions options;
  options.preludePath = lamfork::getPreludePath();
  options.overlays.set(file->getBufferIdentifier(), file->getBuffer().str());
  lamfork::SourceManager sources;
  lamfork::Diagnostics diagnostics;
  std::unique_ptr<lamfork::sema::Program> program =
      checkProgram(file->getBufferIdentifier(), options, sources, diagnostics);
  if (program)
    return generateModule(*context, *program, sources);
  printDiagnostics(llvm::errs(), diagnostics, sources);
  return nullptr;
}

void lamfork::registerTranslations() {
  static TranslateToMLIRRegistration fromSource(
      "import-lamfork", "Translate a .lfk program to the chor dialect",
      TranslateRawSourceMgrToMLIRFunction(importSource), registerDialects);
  static TranslateFromMLIRRegistration toLLVMIR(
      "mlir-to-llvmir", "Translate the LLVM dialect to LLVM IR", exportLLVMIR,
      registerDialects);
}
