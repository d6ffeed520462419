// Picks the upstream ops for arithmetic on each type of number.

#ifndef LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_SPECIALIZE_NUMBERS_H
#define LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_SPECIALIZE_NUMBERS_H

#include "lamfork/Dialect/Lam/IR/LamOps.h"

namespace lamfork::lam {

/// Converts a number or a truth value, as `lam.convert` does.
mlir::Value convertNumber(mlir::ImplicitLocOpBuilder &builder,
                          mlir::Value value, mlir::Type type);

/// Whether one number is less than another of its type.
mlir::Value isLess(mlir::ImplicitLocOpBuilder &builder, mlir::Value left,
                   mlir::Value right);

/// Replaces a `lam.arithmetic` or a `lam.convert` whose types are known.
mlir::LogicalResult expandNumberOp(mlir::Operation *op);

} // namespace lamfork::lam

#endif // LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_SPECIALIZE_NUMBERS_H
