// Builds an array right behind the one that it is to be appended to.

#ifndef LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_SPECIALIZE_BUILDINPLACE_H
#define LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_SPECIALIZE_BUILDINPLACE_H

#include "lamfork/Dialect/Lam/IR/LamOps.h"

namespace lamfork::lam {

/// Replaces `op` if its suffix is made and filled by code that can be inlined,
/// and is not read meanwhile.
void buildInPlace(ArrayAbsorbOp op, mlir::SymbolTable &symbols);

} // namespace lamfork::lam

#endif // LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_SPECIALIZE_BUILDINPLACE_H
