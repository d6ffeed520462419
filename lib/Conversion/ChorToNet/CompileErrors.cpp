// Writes and reads the metadata of compile errors.

#include "lamfork/Conversion/ChorToNet/CompileErrors.h"
#include "mlir/IR/Builders.h"

using namespace lamfork;
using mlir::DictionaryAttr;
using mlir::IntegerAttr;
using mlir::StringAttr;

static constexpr llvm::StringLiteral idKey = "lamfork.error";
static constexpr llvm::StringLiteral argumentKey = "lamfork.argument";
static constexpr llvm::StringLiteral hintKey = "lamfork.hint";
static constexpr llvm::StringLiteral replacementKey = "lamfork.replacement";

static void setFields(mlir::Diagnostic &diagnostic,
                      ArrayRef<mlir::NamedAttribute> fields) {
  diagnostic.getMetadata().emplace_back(
      DictionaryAttr::get(diagnostic.getLocation().getContext(), fields));
}

/// The metadata that has `key`, or null.
static DictionaryAttr getFields(mlir::Diagnostic &diagnostic, StringRef key) {
  using Kind = mlir::DiagnosticArgument::DiagnosticArgumentKind;
  for (const mlir::DiagnosticArgument &entry : diagnostic.getMetadata())
    if (entry.getKind() == Kind::Attribute)
      if (auto fields = dyn_cast<DictionaryAttr>(entry.getAsAttribute());
          fields && fields.contains(key))
        return fields;
  return {};
}

static std::optional<std::string> getText(DictionaryAttr fields,
                                          StringRef key) {
  if (auto text = fields.getAs<StringAttr>(key))
    return text.str();
  return std::nullopt;
}

mlir::InFlightDiagnostic lamfork::emitCompileError(mlir::Location loc,
                                                   const CompileError &error) {
  mlir::Builder builder(loc.getContext());
  SmallVector<mlir::NamedAttribute> fields{
      {idKey, builder.getI32IntegerAttr(static_cast<int32_t>(error.id))}};
  std::string message = getMessageFormat(error.id);
  if (error.argument) {
    fields.emplace_back(argumentKey, builder.getStringAttr(*error.argument));
    message = llvm::formatv(getMessageFormat(error.id), *error.argument);
  }
  mlir::InFlightDiagnostic diagnostic = mlir::emitError(loc);
  diagnostic << message << " [" << getErrorCode(error.id) << "]";
  setFields(*diagnostic.getUnderlyingDiagnostic(), fields);
  return diagnostic;
}

void lamfork::attachHint(mlir::InFlightDiagnostic &error, mlir::Location loc,
                         const CompileHint &hint) {
  mlir::Builder builder(loc.getContext());
  SmallVector<mlir::NamedAttribute> fields{
      {hintKey, builder.getStringAttr(hint.text)}};
  if (hint.replacement)
    fields.emplace_back(replacementKey,
                        builder.getStringAttr(*hint.replacement));
  setFields(error.attachNote(loc) << "help: " << hint.text, fields);
}

std::optional<CompileError>
lamfork::getCompileError(mlir::Diagnostic &diagnostic) {
  DictionaryAttr fields = getFields(diagnostic, idKey);
  if (!fields)
    return std::nullopt;
  return CompileError{
      static_cast<Diag>(fields.getAs<IntegerAttr>(idKey).getInt()),
      getText(fields, argumentKey)};
}

std::optional<CompileHint> lamfork::getHint(mlir::Diagnostic &note) {
  DictionaryAttr fields = getFields(note, hintKey);
  if (!fields)
    return std::nullopt;
  return CompileHint{*getText(fields, hintKey),
                     getText(fields, replacementKey)};
}
