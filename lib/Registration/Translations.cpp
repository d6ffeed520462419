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
#include "llvm/Support/CommandLine.h"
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

static bool isVerifyingDiagnostics() {
  llvm::cl::Option *option =
      llvm::cl::getRegisteredOptions().lookup("verify-diagnostics");
  return option && option->getNumOccurrences() != 0;
}

/// Hands the diagnostics to MLIR, where `--verify-diagnostics` waits for them.
/// The notes come too if `input` expects any.
static void emitDiagnostics(const lamfork::Diagnostics &diagnostics,
                            const lamfork::SourceManager &sources,
                            StringRef input, MLIRContext *context) {
  auto locate = [&](lamfork::SourceRange range) -> Location {
    if (!range.isValid())
      return UnknownLoc::get(context);
    const lamfork::SourceFile &file = sources.getFile(range.begin);
    lamfork::LineColumn place = file.getLineColumn(range.begin);
    return FileLineColLoc::get(context, file.getPath(), place.line,
                               place.column);
  };
  for (const lamfork::Diagnostic *found : diagnostics.getSorted()) {
    Location place = locate(found->range);
    InFlightDiagnostic emitted =
        found->isWarning() ? emitWarning(place) : emitError(place);
    emitted << found->message << " [" << getErrorCode(found->id) << "]";
    if (input.contains("expected-note"))
      for (const lamfork::Diagnostic::Note &note : found->notes)
        emitted.attachNote(locate(note.range)) << note.message;
  }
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
  if (isVerifyingDiagnostics())
    emitDiagnostics(diagnostics, sources, file->getBuffer(), context);
  else
    printDiagnostics(llvm::errs(), diagnostics, sources);
  if (!program)
    return nullptr;
  return generateModule(*context, *program, sources);
}

void lamfork::registerTranslations() {
  static TranslateToMLIRRegistration fromSource(
      "import-lamfork", "Translate a .lfk program to the chor dialect",
      TranslateRawSourceMgrToMLIRFunction(importSource), registerDialects);
  static TranslateFromMLIRRegistration toLLVMIR(
      "mlir-to-llvmir", "Translate the LLVM dialect to LLVM IR", exportLLVMIR,
      registerDialects);
}
