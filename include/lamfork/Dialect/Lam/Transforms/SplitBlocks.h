// Keeps the cost of splitting blocks linear.

#ifndef LAMFORK_DIALECT_LAM_TRANSFORMS_SPLITBLOCKS_H
#define LAMFORK_DIALECT_LAM_TRANSFORMS_SPLITBLOCKS_H

#include "mlir/IR/Region.h"

namespace lamfork::lam {

/// Cuts the long blocks of `region` into chains of short ones. Splitting a
/// block moves all the ops after the cut, so a pass that splits at many ops
/// would otherwise take quadratic time.
void splitLongBlocks(mlir::Region &region);

} // namespace lamfork::lam

#endif // LAMFORK_DIALECT_LAM_TRANSFORMS_SPLITBLOCKS_H
