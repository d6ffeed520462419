// Brings MLIR's diagnostics about a source program back to its source.

#ifndef LAMFORK_LIB_DRIVER_DIAGNOSTICBRIDGE_H
#define LAMFORK_LIB_DRIVER_DIAGNOSTICBRIDGE_H

#include "lamfork/Basic/Diagnostic.h"

#include "mlir/IR/Diagnostics.h"

namespace lamfork {

/// While it lives, an error that `emitCompileError` raised joins `diagnostics`,
/// with its notes and hints.
/// Remarks and the compiler's own faults go straight to standard error.
class DiagnosticBridge : public mlir::ScopedDiagnosticHandler {
public:
  DiagnosticBridge(mlir::MLIRContext &context, const SourceManager &sources,
                   Diagnostics &diagnostics);
};

} // namespace lamfork

#endif // LAMFORK_LIB_DRIVER_DIAGNOSTICBRIDGE_H
