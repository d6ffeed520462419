// Builds the operators for each type of operand.

#include "Numbers.h"

#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "mlir/Dialect/Arith/IR/Arith.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::mlirgen;

static Value castSign(OpBuilder &builder, Location loc, Value value,
                      Type type) {
  if (value.getType() == type)
    return value;
  return lam::SignCastOp::create(builder, loc, type, value);
}

static Value toSignless(OpBuilder &builder, Location loc, Value integer) {
  return castSign(builder, loc, integer, lam::getSignless(integer.getType()));
}

Value mlirgen::createInteger(OpBuilder &builder, Location loc, Type type,
                             int64_t value) {
  APInt bits = APInt(64, value).trunc(type.getIntOrFloatBitWidth());
  Value constant = arith::ConstantOp::create(
      builder, loc, builder.getIntegerAttr(lam::getSignless(type), bits));
  return castSign(builder, loc, constant, type);
}

Value mlirgen::createUnary(OpBuilder &builder, Location loc, UnaryOp op,
                           Value operand) {
  Type type = operand.getType();
  if (isa<lam::ParamType>(type))
    return lam::ArithmeticOp::create(builder, loc, lam::ArithmeticKind::Neg,
                                     ValueRange(operand));
  if (isa<FloatType>(type))
    return arith::NegFOp::create(builder, loc, operand);
  if (op == UnaryOp::Negate)
    return createArithmetic(builder, loc, BinaryOp::Subtract,
                            createInteger(builder, loc, type, 0), operand);
  return createArithmetic(builder, loc, BinaryOp::BitXor, operand,
                          createInteger(builder, loc, type, -1));
}

static lam::ArithmeticKind getArithmeticKind(BinaryOp op) {
  switch (op) {
  case BinaryOp::Add:
    return lam::ArithmeticKind::Add;
  case BinaryOp::Subtract:
    return lam::ArithmeticKind::Sub;
  case BinaryOp::Multiply:
    return lam::ArithmeticKind::Mul;
  case BinaryOp::Divide:
    return lam::ArithmeticKind::Div;
  case BinaryOp::Remainder:
    return lam::ArithmeticKind::Rem;
  default:
    llvm_unreachable("only integers have this operator");
  }
}

static Value createOnFloats(OpBuilder &builder, Location loc, BinaryOp op,
                            Value left, Value right) {
  switch (op) {
  case BinaryOp::Add:
    return arith::AddFOp::create(builder, loc, left, right);
  case BinaryOp::Subtract:
    return arith::SubFOp::create(builder, loc, left, right);
  case BinaryOp::Multiply:
    return arith::MulFOp::create(builder, loc, left, right);
  case BinaryOp::Divide:
    return arith::DivFOp::create(builder, loc, left, right);
  default:
    llvm_unreachable("floats do not have this operator");
  }
}

static Value createOnSignless(OpBuilder &builder, Location loc, BinaryOp op,
                              Value left, Value right, bool isUnsigned) {
  if (isShift(op)) {
    Type type = left.getType();
    Value mask =
        createInteger(builder, loc, type, type.getIntOrFloatBitWidth() - 1);
    right = arith::AndIOp::create(builder, loc, right, mask);
  }
  switch (op) {
  case BinaryOp::BitOr:
    return arith::OrIOp::create(builder, loc, left, right);
  case BinaryOp::BitXor:
    return arith::XOrIOp::create(builder, loc, left, right);
  case BinaryOp::BitAnd:
    return arith::AndIOp::create(builder, loc, left, right);
  case BinaryOp::ShiftLeft:
    return arith::ShLIOp::create(builder, loc, left, right);
  case BinaryOp::ShiftRight:
    if (isUnsigned)
      return arith::ShRUIOp::create(builder, loc, left, right);
    return arith::ShRSIOp::create(builder, loc, left, right);
  case BinaryOp::Add:
    return arith::AddIOp::create(builder, loc, left, right);
  case BinaryOp::Subtract:
    return arith::SubIOp::create(builder, loc, left, right);
  case BinaryOp::Multiply:
    return arith::MulIOp::create(builder, loc, left, right);
  case BinaryOp::Divide:
    return lam::DivOp::create(builder, loc, left, right);
  case BinaryOp::Remainder:
    return lam::RemOp::create(builder, loc, left, right);
  default:
    llvm_unreachable("not an arithmetic operator");
  }
}

Value mlirgen::createArithmetic(OpBuilder &builder, Location loc, BinaryOp op,
                                Value left, Value right) {
  Type type = left.getType();
  assert(type == right.getType() && "the checker converts a shift's count");
  if (isa<FloatType>(type))
    return createOnFloats(builder, loc, op, left, right);
  bool divides = op == BinaryOp::Divide || op == BinaryOp::Remainder;
  if (isa<lam::ParamType>(type) || (divides && !type.isSignlessInteger(64)))
    return lam::ArithmeticOp::create(builder, loc, getArithmeticKind(op),
                                     ValueRange{left, right});
  left = toSignless(builder, loc, left);
  right = toSignless(builder, loc, right);
  return castSign(
      builder, loc,
      createOnSignless(builder, loc, op, left, right, type.isUnsignedInteger()),
      type);
}

Value mlirgen::createIncrement(OpBuilder &builder, Location loc,
                               Value counter) {
  Type type = counter.getType();
  Value bits = toSignless(builder, loc, counter);
  Value next = arith::AddIOp::create(
      builder, loc, bits, createInteger(builder, loc, bits.getType(), 1),
      type.isUnsignedInteger() ? arith::IntegerOverflowFlags::nuw
                               : arith::IntegerOverflowFlags::nsw);
  return castSign(builder, loc, next, type);
}

namespace {

/// One comparison operator, for each type that arith compares directly.
struct Predicates {
  arith::CmpIPredicate ofSigned;
  arith::CmpIPredicate ofUnsigned;
  arith::CmpFPredicate ofFloats;
};

} // namespace

static Predicates getPredicates(BinaryOp op) {
  using I = arith::CmpIPredicate;
  using F = arith::CmpFPredicate;
  switch (op) {
  case BinaryOp::Equal:
    return {I::eq, I::eq, F::OEQ};
  case BinaryOp::NotEqual:
    return {I::ne, I::ne, F::UNE};
  case BinaryOp::Less:
    return {I::slt, I::ult, F::OLT};
  case BinaryOp::LessEqual:
    return {I::sle, I::ule, F::OLE};
  case BinaryOp::Greater:
    return {I::sgt, I::ugt, F::OGT};
  default:
    return {I::sge, I::uge, F::OGE};
  }
}

Value mlirgen::createComparison(OpBuilder &builder, Location loc, BinaryOp op,
                                Value left, Value right) {
  Predicates predicates = getPredicates(op);
  Type type = left.getType();
  if (isa<FloatType>(type))
    return arith::CmpFOp::create(builder, loc, predicates.ofFloats, left,
                                 right);
  if (type.isInteger()) {
    bool isUnsigned = type.isUnsignedInteger() || type.isInteger(1);
    left = toSignless(builder, loc, left);
    right = toSignless(builder, loc, right);
    return arith::CmpIOp::create(
        builder, loc, isUnsigned ? predicates.ofUnsigned : predicates.ofSigned,
        left, right);
  }

  if (op == BinaryOp::Equal || op == BinaryOp::NotEqual) {
    Value equal = lam::EqualOp::create(builder, loc, left, right);
    if (op == BinaryOp::Equal)
      return equal;
    Value truth =
        arith::ConstantOp::create(builder, loc, builder.getBoolAttr(true));
    return arith::XOrIOp::create(builder, loc, equal, truth);
  }

  // An unordered result is above zero, so `>` and `>=` swap their operands.
  if (op == BinaryOp::Greater || op == BinaryOp::GreaterEqual)
    std::swap(left, right);
  bool isStrict = op == BinaryOp::Less || op == BinaryOp::Greater;
  Value order = lam::CompareOp::create(builder, loc, left, right);
  return arith::CmpIOp::create(
      builder, loc,
      isStrict ? arith::CmpIPredicate::slt : arith::CmpIPredicate::sle, order,
      createInteger(builder, loc, order.getType(), 0));
}
