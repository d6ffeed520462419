// Makes a map let go of a value before that is updated and inserted again.

#ifndef LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_OWNERSHIP_VACATEENTRIES_H
#define LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_OWNERSHIP_VACATEENTRIES_H

#include "lamfork/Dialect/Lam/IR/LamOps.h"

#include "mlir/IR/Dominance.h"

namespace lamfork::lam {

/// If `call` overwrites an entry with what is computed from its own container,
/// overwrites it with `lam.absent` first, once the container has been read.
void vacateEntry(CallOp call, mlir::SymbolTable &symbols,
                 const mlir::DominanceInfo &dominance,
                 const mlir::PostDominanceInfo &postDominance);

} // namespace lamfork::lam

#endif // LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_OWNERSHIP_VACATEENTRIES_H
