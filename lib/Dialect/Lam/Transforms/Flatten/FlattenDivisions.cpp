// Gives divisions their checks.

#include "Flattener.h"

#include "mlir/Dialect/Arith/IR/Arith.h"

using namespace mlir;
using namespace lamfork::lam;

Value Flattener::checkDivisor(Operation *op) {
  Value divisor = getWord(op->getOperand(1));
  CheckOp::create(builder,
                  arith::CmpIOp::create(builder, arith::CmpIPredicate::ne,
                                        divisor, makeInt(0)),
                  "division by zero", ValueRange(), getSite(op));
  return divisor;
}

/// Fails for zero, and gives 1 for -1, by which a division could overflow.
Value Flattener::getSafeDivisor(Operation *op, Value &isMinusOne) {
  Value divisor = checkDivisor(op);
  isMinusOne = arith::CmpIOp::create(builder, arith::CmpIPredicate::eq, divisor,
                                     makeInt(-1));
  return arith::SelectOp::create(builder, isMinusOne, makeInt(1), divisor);
}

void Flattener::flatten(DivOp op) {
  if (op.getIsUnsigned())
    return define(op, arith::DivUIOp::create(builder, getWord(op.getLhs()),
                                             checkDivisor(op))
                          .getResult());
  Value isMinusOne;
  Value divisor = getSafeDivisor(op, isMinusOne);
  Value quotient =
      arith::DivSIOp::create(builder, getWord(op.getLhs()), divisor);
  Value negated = arith::SubIOp::create(builder, makeInt(0), quotient);
  define(op, arith::SelectOp::create(builder, isMinusOne, negated, quotient)
                 .getResult());
}

void Flattener::flatten(RemOp op) {
  if (op.getIsUnsigned())
    return define(op, arith::RemUIOp::create(builder, getWord(op.getLhs()),
                                             checkDivisor(op))
                          .getResult());
  Value isMinusOne;
  Value divisor = getSafeDivisor(op, isMinusOne);
  define(op, arith::RemSIOp::create(builder, getWord(op.getLhs()), divisor)
                 .getResult());
}
