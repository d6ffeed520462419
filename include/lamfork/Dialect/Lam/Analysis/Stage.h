// How far the passes have lowered a module.

#ifndef LAMFORK_DIALECT_LAM_ANALYSIS_STAGE_H
#define LAMFORK_DIALECT_LAM_ANALYSIS_STAGE_H

#include "mlir/IR/BuiltinOps.h"

namespace lamfork::lam {

enum class Stage : uint8_t { Values, Flattened, Counted };

/// What `lam.stage` says, or else what the module's ops show.
Stage getStage(mlir::ModuleOp module);
void setStage(mlir::ModuleOp module, Stage stage);

/// Counting fixes who owns what, so the passes before it leave such a module as
/// it is.
inline bool isCounted(mlir::ModuleOp module) {
  return getStage(module) == Stage::Counted;
}

/// Fails with an error if the module is known to have no counts yet.
mlir::LogicalResult requireCounts(mlir::ModuleOp module);

} // namespace lamfork::lam

#endif // LAMFORK_DIALECT_LAM_ANALYSIS_STAGE_H
