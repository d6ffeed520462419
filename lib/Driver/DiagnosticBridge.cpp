// Brings MLIR's diagnostics about a source program back to its source.

#include "DiagnosticBridge.h"

#include "mlir/IR/BuiltinAttributes.h"

using namespace lamfork;

static SourceRange toRange(mlir::Location location,
                           const SourceManager &sources) {
  auto place = location->findInstanceOf<mlir::FileLineColRange>();
  const SourceFile *file =
      place ? sources.findFile(place.getFilename()) : nullptr;
  if (!file || place.getStartLine() == 0)
    return {};
  return {file->getLoc({place.getStartLine(), place.getStartColumn()}),
          file->getLoc({place.getEndLine(), place.getEndColumn()})};
}

static std::optional<Diag> findByCode(StringRef wanted) {
#define DIAGNOSTIC(name, code, message)                                        \
  if (wanted == code)                                                          \
    return Diag::name;
#include "lamfork/Basic/Diagnostics.def"
  return std::nullopt;
}

static void addNote(Diagnostic &error, const mlir::Diagnostic &note,
                    const SourceManager &sources) {
  std::string message = note.str();
  StringRef text = message;
  SourceRange range = toRange(note.getLocation(), sources);
  if (!text.consume_front("help: "))
    error.note(range, text);
  else if (auto named = dyn_cast<mlir::NameLoc>(note.getLocation()))
    error.fix(text, range, named.getName().getValue());
  else
    error.hint(text);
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
    std::string text = diagnostic.str();
    auto [message, code] = StringRef(text).rsplit(" [");
    std::optional<Diag> id =
        code.consume_back("]") ? findByCode(code) : std::nullopt;
    if (!id)
      return printPlainly(diagnostic, "internal error");
    Diagnostic &error =
        diagnostics.report(*id, toRange(diagnostic.getLocation(), sources));
    error.message = message;
    for (const mlir::Diagnostic &note : diagnostic.getNotes())
      addNote(error, note, sources);
  });
}
