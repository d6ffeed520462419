// Prepares upstream ops for the conversion to the LLVM dialect.

#ifndef LAMFORK_CONVERSION_LEGALIZE_LEGALIZE_H
#define LAMFORK_CONVERSION_LEGALIZE_LEGALIZE_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/Pass/Pass.h"

namespace lamfork {

#define GEN_PASS_DECL
#define GEN_PASS_REGISTRATION
#include "lamfork/Conversion/Legalize/Passes.h.inc"

/// Does the work of `--lam-legalize-upstream-ops`, for a pass that has loaded
/// the same dialects.
mlir::LogicalResult legalizeUpstreamOps(mlir::ModuleOp module);

} // namespace lamfork

#endif // LAMFORK_CONVERSION_LEGALIZE_LEGALIZE_H
