// Brings MLIR's diagnostics about a source program back to its source.

#ifndef LAMFORK_LIB_DRIVER_DIAGNOSTICBRIDGE_H
#define LAMFORK_LIB_DRIVER_DIAGNOSTICBRIDGE_H

#include "lamfork/Basic/Diagnostic.h"

#include "mlir/IR/Diagnostics.h"

namespace lamfork {

/// While it lives, an MLIR error whose message ends in ` [code]` becomes a
/// compile error. Its notes come along; one that starts with `help: ` is a
/// hint, and a fix if its location is named, the name being the replacement.
/// Remarks and the compiler's own faults go straight to standard error.
class DiagnosticBridge : public mlir::ScopedDiagnosticHandler {
public:
  DiagnosticBridge(mlir::MLIRContext &context, const SourceManager &sources,
                   Diagnostics &diagnostics);
};

} // namespace lamfork

#endif // LAMFORK_LIB_DRIVER_DIAGNOSTICBRIDGE_H
