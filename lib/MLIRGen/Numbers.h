// Builds the ops on numbers of every type. `arith` takes only signless integers
// and floats, so an unsigned number is cast around each of its ops.

#ifndef LAMFORK_MLIRGEN_NUMBERS_H
#define LAMFORK_MLIRGEN_NUMBERS_H

#include "lamfork/Basic/Operators.h"

#include "mlir/IR/Builders.h"

namespace lamfork::mlirgen {

/// `value` wraps to the integer type.
mlir::Value createInteger(mlir::OpBuilder &builder, mlir::Location loc,
                          mlir::Type type, int64_t value);

/// The operand may also be a truth value.
mlir::Value createUnary(mlir::OpBuilder &builder, mlir::Location loc,
                        UnaryOp op, mlir::Value operand);
mlir::Value createArithmetic(mlir::OpBuilder &builder, mlir::Location loc,
                             BinaryOp op, mlir::Value left, mlir::Value right);

/// The operands may have any one type.
mlir::Value createComparison(mlir::OpBuilder &builder, mlir::Location loc,
                             BinaryOp op, mlir::Value left, mlir::Value right);

/// The next value of a loop's counter, which is below its limit and so cannot
/// wrap.
mlir::Value createIncrement(mlir::OpBuilder &builder, mlir::Location loc,
                            mlir::Value counter);

} // namespace lamfork::mlirgen

#endif // LAMFORK_MLIRGEN_NUMBERS_H
