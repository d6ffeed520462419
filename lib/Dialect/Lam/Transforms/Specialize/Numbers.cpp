// Picks the upstream ops for arithmetic on each type of number.

#include "Numbers.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/Math/IR/Math.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;

static Value castSign(ImplicitLocOpBuilder &builder, Value value, Type type) {
  return value.getType() == type
             ? value
             : builder.createOrFold<SignCastOp>(type, value);
}

static Value getBits(ImplicitLocOpBuilder &builder, Value value) {
  return castSign(builder, value, getSignless(value.getType()));
}

static bool isUnsigned(Type type) {
  return type.isUnsignedInteger() || type.isInteger(1);
}

/// Upstream's conversions give poison outside the integer's range.
static Value saturate(ImplicitLocOpBuilder &builder, Value real, Type type) {
  Type bits = getSignless(type);
  unsigned width = bits.getIntOrFloatBitWidth();
  bool isSigned = !isUnsigned(type);
  Value result = isSigned ? builder.createOrFold<arith::FPToSIOp>(bits, real)
                          : builder.createOrFold<arith::FPToUIOp>(bits, real);
  auto replaceIf = [&](arith::CmpFPredicate predicate, double bound,
                       const APInt &replacement) {
    Value limit = arith::ConstantOp::create(
        builder, builder.getFloatAttr(real.getType(), bound));
    Value applies = arith::CmpFOp::create(builder, predicate, real, limit);
    Value other = arith::ConstantIntOp::create(builder, bits, replacement);
    result = arith::SelectOp::create(builder, applies, other, result);
  };
  double beyond = std::ldexp(1.0, int(width) - isSigned);
  replaceIf(arith::CmpFPredicate::OGE, beyond,
            isSigned ? APInt::getSignedMaxValue(width)
                     : APInt::getMaxValue(width));
  replaceIf(arith::CmpFPredicate::OLE, isSigned ? -beyond : 0,
            isSigned ? APInt::getSignedMinValue(width) : APInt::getZero(width));
  replaceIf(arith::CmpFPredicate::UNO, 0, APInt::getZero(width));
  return result;
}

/// The converted number, still signless.
static Value convertBits(ImplicitLocOpBuilder &builder, Value value,
                         Type type) {
  Type from = value.getType();
  Type to = getSignless(type);
  value = getBits(builder, value);
  if (value.getType() == to)
    return value;
  bool widens = from.getIntOrFloatBitWidth() < to.getIntOrFloatBitWidth();
  if (from.isFloat() && to.isFloat())
    return widens ? builder.createOrFold<arith::ExtFOp>(to, value)
                  : builder.createOrFold<arith::TruncFOp>(to, value);
  if (from.isFloat())
    return saturate(builder, value, type);
  if (to.isFloat())
    return isUnsigned(from) ? builder.createOrFold<arith::UIToFPOp>(to, value)
                            : builder.createOrFold<arith::SIToFPOp>(to, value);
  if (!widens)
    return builder.createOrFold<arith::TruncIOp>(to, value);
  return isUnsigned(from) ? builder.createOrFold<arith::ExtUIOp>(to, value)
                          : builder.createOrFold<arith::ExtSIOp>(to, value);
}

Value lam::convertNumber(ImplicitLocOpBuilder &builder, Value value,
                         Type type) {
  return castSign(builder, convertBits(builder, value, type), type);
}

Value lam::isLess(ImplicitLocOpBuilder &builder, Value left, Value right) {
  if (left.getType().isFloat())
    return arith::CmpFOp::create(builder, arith::CmpFPredicate::OLT, left,
                                 right);
  auto predicate = isUnsigned(left.getType()) ? arith::CmpIPredicate::ult
                                              : arith::CmpIPredicate::slt;
  Value first = getBits(builder, left);
  return arith::CmpIOp::create(builder, predicate, first,
                               getBits(builder, right));
}

/// Divides in 64 bits, which LLVM narrows again.
template <typename Op>
static Value divide(ImplicitLocOpBuilder &builder, ArithmeticOp op) {
  Value left = convertBits(builder, op.getOperand(0), builder.getI64Type());
  Value right = convertBits(builder, op.getOperand(1), builder.getI64Type());
  Value result = Op::create(builder, left, right, isUnsigned(op.getType()));
  return convertBits(builder, result, op.getType());
}

template <typename OfIntegers, typename OfFloats>
static Value combine(ImplicitLocOpBuilder &builder, Value left, Value right) {
  if (left.getType().isFloat())
    return OfFloats::create(builder, left, right);
  return OfIntegers::create(builder, left, right);
}

/// The result, still signless.
static Value compute(ImplicitLocOpBuilder &builder, ArithmeticOp op) {
  Value first = op.getArgs().front(), second = op.getArgs().back();
  Value left = getBits(builder, first), right = getBits(builder, second);
  bool isFloat = op.getType().isFloat();
  switch (op.getKind()) {
  case ArithmeticKind::Add:
    return combine<arith::AddIOp, arith::AddFOp>(builder, left, right);
  case ArithmeticKind::Sub:
    return combine<arith::SubIOp, arith::SubFOp>(builder, left, right);
  case ArithmeticKind::Mul:
    return combine<arith::MulIOp, arith::MulFOp>(builder, left, right);
  case ArithmeticKind::Div:
    return isFloat ? arith::DivFOp::create(builder, left, right)
                   : divide<DivOp>(builder, op);
  case ArithmeticKind::Rem:
    return divide<RemOp>(builder, op);
  case ArithmeticKind::Min:
    return arith::SelectOp::create(builder, isLess(builder, second, first),
                                   right, left);
  case ArithmeticKind::Max:
    return arith::SelectOp::create(builder, isLess(builder, first, second),
                                   right, left);
  case ArithmeticKind::Neg:
    if (isFloat)
      return arith::NegFOp::create(builder, left);
    return arith::SubIOp::create(
        builder, arith::ConstantIntOp::create(builder, left.getType(), 0),
        left);
  case ArithmeticKind::Abs:
    if (isFloat)
      return math::AbsFOp::create(builder, left);
    return isUnsigned(op.getType()) ? left
                                    : math::AbsIOp::create(builder, left);
  }
  llvm_unreachable("every kind has a case");
}

LogicalResult lam::expandNumberOp(Operation *op) {
  Value result = op->getResult(0);
  for (Type type : {op->getOperand(0).getType(), result.getType()})
    if (!isNumber(type))
      return op->emitOpError() << "is not defined on the type " << type;
  ImplicitLocOpBuilder builder(op->getLoc(), op);
  auto arithmetic = dyn_cast<ArithmeticOp>(op);
  if (arithmetic && failed(arithmetic.verify()))
    return failure();
  Value bits = arithmetic
                   ? compute(builder, arithmetic)
                   : convertBits(builder, op->getOperand(0), result.getType());
  result.replaceAllUsesWith(castSign(builder, bits, result.getType()));
  op->erase();
  return success();
}
