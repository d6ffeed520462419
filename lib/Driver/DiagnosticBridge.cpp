// Brings MLIR's diagnostics about a source program back to its source.

#include "DiagnosticBridge.h"
#include "lamfork/Conversion/ChorToNet/CompileErrors.h"
#include "lamfork/Dialect/SourceRanges.h"

#include "mlir/IR/BuiltinAttributes.h"

using namespace lamfork;

static void addNote(Diagnostic &error, mlir::Diagnostic &note,
                    const SourceManager &sources) {
  SourceRange range = findRange(sources, note.getLocation());
  std::optional<CompileHint> hint = getHint(note);
  if (!hint)
    error.note(range, note.str());
  else if (hint->replacement)
    error.fix(hint->text, range, *hint->replacement);
  else
    error.hint(hint->text);
}

static void printPlainly(const mlir::Diagnostic &diagnostic, StringRef kind) {
  llvm::raw_ostream &os = llvm::errs();
  if (auto place =
          diagnostic.getLocation()->findInstanceOf<mlir::FileLineColRange>())
    os << place.getFilename().getValue() << ':' << place.getStartLine() << ':'
       << place.getStartColumn();
  else
    os << "lamfork";
  os << ": " << kind << ": " << diagnostic << '\n';
  for (const mlir::Diagnostic &note : diagnostic.getNotes())
    printPlainly(note, "note");
}

DiagnosticBridge::DiagnosticBridge(mlir::MLIRContext &context,
                                   const SourceManager &sources,
                                   Diagnostics &diagnostics)
    : ScopedDiagnosticHandler(&context) {
  setHandler([&](mlir::Diagnostic &diagnostic) {
    if (diagnostic.getSeverity() != mlir::DiagnosticSeverity::Error)
      return printPlainly(diagnostic, "remark");
    std::optional<CompileError> cause = getCompileError(diagnostic);
    if (!cause)
      return printPlainly(diagnostic, "internal error");
    SourceRange range = findRange(sources, diagnostic.getLocation());
    Diagnostic &error =
        cause->argument ? diagnostics.report(cause->id, range, *cause->argument)
                        : diagnostics.report(cause->id, range);
    for (mlir::Diagnostic &note : diagnostic.getNotes())
      addNote(error, note, sources);
  });
}
