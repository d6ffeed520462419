// What `chor.local` and `net.compute` share besides their syntax.

#ifndef LAMFORK_DIALECT_COMPUTATION_H
#define LAMFORK_DIALECT_COMPUTATION_H

#include "lamfork/Dialect/Lam/IR/LamOps.h"

namespace lamfork {

/// Whether an op of local code does no io, and fails only for want of memory.
inline bool onlyMakesValues(mlir::Operation *op) {
  if (auto fallible = llvm::dyn_cast<lam::FallibleOpInterface>(op))
    return !fallible.canFail() && !llvm::isa<lam::RuntimeCallOp>(op);
  return llvm::isa<lam::EqualOp, lam::CompareOp, lam::HashOp, lam::FormatOp>(
             op) ||
         mlir::isMemoryEffectFree(op);
}

/// A `derived` computation is dropped if nothing uses it.
inline mlir::LogicalResult verifyDerived(mlir::Operation *computation) {
  for (mlir::Operation &op : computation->getRegion(0).getOps()) {
    if (onlyMakesValues(&op))
      continue;
    mlir::InFlightDiagnostic error = computation->emitOpError(
        "is `derived`, so it may neither fail nor have an effect");
    error.attachNote(op.getLoc()) << "`" << op.getName() << "` may";
    return error;
  }
  return mlir::success();
}

inline void addUnknownEffects(
    llvm::SmallVectorImpl<mlir::MemoryEffects::EffectInstance> &effects) {
  effects.emplace_back(mlir::MemoryEffects::Read::get());
  effects.emplace_back(mlir::MemoryEffects::Write::get());
}

} // namespace lamfork

#endif // LAMFORK_DIALECT_COMPUTATION_H
