// Compile errors of a source program, inside MLIR's diagnostics. What a driver
// needs to show one travels as metadata, so nobody has to read its text.

#ifndef LAMFORK_CONVERSION_CHORTONET_COMPILEERRORS_H
#define LAMFORK_CONVERSION_CHORTONET_COMPILEERRORS_H

#include "lamfork/Basic/Diagnostic.h"
#include "mlir/IR/Diagnostics.h"

#include <optional>

namespace lamfork {

struct CompileError {
  Diag id;
  /// What the message's format takes, if anything.
  std::optional<std::string> argument;
};

struct CompileHint {
  std::string text;
  /// For a fix, what to put at the note's location.
  std::optional<std::string> replacement;
};

/// Its text is the message, and then the error code in brackets.
mlir::InFlightDiagnostic emitCompileError(mlir::Location loc,
                                          const CompileError &error);
/// Adds a note whose text starts with `help: `.
void attachHint(mlir::InFlightDiagnostic &error, mlir::Location loc,
                const CompileHint &hint);

/// Nothing if the diagnostic, or the note, was not made by the above.
std::optional<CompileError> getCompileError(mlir::Diagnostic &diagnostic);
std::optional<CompileHint> getHint(mlir::Diagnostic &note);

} // namespace lamfork

#endif // LAMFORK_CONVERSION_CHORTONET_COMPILEERRORS_H
