// Emits the unary and binary operators.

#include "LocalGenerator.h"

#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "mlir/Dialect/Arith/IR/Arith.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::mlirgen;

Value LocalGenerator::emitUnary(const sema::UnaryExpr *expr) {
  Location loc = locate(expr);
  Value operand = emit(expr->operand);
  Type type = operand.getType();
  if (type.isF64())
    return arith::NegFOp::create(builder, loc, operand);
  if (expr->op == UnaryOp::Negate)
    return arith::SubIOp::create(builder, loc, emitInt(loc, 0), operand);
  APInt ones = APInt::getAllOnes(type.getIntOrFloatBitWidth());
  Value mask = arith::ConstantOp::create(builder, loc,
                                         builder.getIntegerAttr(type, ones));
  return arith::XOrIOp::create(builder, loc, operand, mask);
}

Value LocalGenerator::emitBinary(const sema::BinaryExpr *expr) {
  if (expr->op == BinaryOp::And || expr->op == BinaryOp::Or)
    return emitShortCircuit(expr);
  Value left = emit(expr->left);
  Value right = emit(expr->right);
  Location loc = module.getLocation(expr->operatorRange);
  if (isComparison(expr->op))
    return emitComparison(loc, expr->op, left, right);
  return emitArithmetic(loc, expr->op, left, right);
}

template <typename IntOp, typename FloatOp = IntOp>
static Value createBinary(OpBuilder &builder, Location loc, Value left,
                          Value right) {
  if (left.getType().isF64())
    return FloatOp::create(builder, loc, left, right);
  return IntOp::create(builder, loc, left, right);
}

Value LocalGenerator::emitArithmetic(Location loc, BinaryOp op, Value left,
                                     Value right) {
  if (op == BinaryOp::ShiftLeft || op == BinaryOp::ShiftRight)
    right = arith::AndIOp::create(builder, loc, right, emitInt(loc, 63));
  switch (op) {
  case BinaryOp::BitOr:
    return createBinary<arith::OrIOp>(builder, loc, left, right);
  case BinaryOp::BitXor:
    return createBinary<arith::XOrIOp>(builder, loc, left, right);
  case BinaryOp::BitAnd:
    return createBinary<arith::AndIOp>(builder, loc, left, right);
  case BinaryOp::ShiftLeft:
    return createBinary<arith::ShLIOp>(builder, loc, left, right);
  case BinaryOp::ShiftRight:
    return createBinary<arith::ShRSIOp>(builder, loc, left, right);
  case BinaryOp::Add:
    return createBinary<arith::AddIOp, arith::AddFOp>(builder, loc, left,
                                                      right);
  case BinaryOp::Subtract:
    return createBinary<arith::SubIOp, arith::SubFOp>(builder, loc, left,
                                                      right);
  case BinaryOp::Multiply:
    return createBinary<arith::MulIOp, arith::MulFOp>(builder, loc, left,
                                                      right);
  case BinaryOp::Divide:
    return createBinary<lam::DivOp, arith::DivFOp>(builder, loc, left, right);
  case BinaryOp::Remainder:
    return createBinary<lam::RemOp>(builder, loc, left, right);
  default:
    llvm_unreachable("not an arithmetic operator");
  }
}

namespace {

/// One comparison operator, for each type that arith compares directly.
struct Predicates {
  arith::CmpIPredicate ofInts;
  arith::CmpIPredicate ofBools;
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

Value LocalGenerator::emitComparison(Location loc, BinaryOp op, Value left,
                                     Value right) {
  Predicates predicates = getPredicates(op);
  Type type = left.getType();
  if (type.isF64())
    return arith::CmpFOp::create(builder, loc, predicates.ofFloats, left,
                                 right);
  if (type.isInteger())
    return arith::CmpIOp::create(builder, loc,
                                 type.isInteger(1) ? predicates.ofBools
                                                   : predicates.ofInts,
                                 left, right);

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
  return arith::CmpIOp::create(builder, loc,
                               isStrict ? arith::CmpIPredicate::slt
                                        : arith::CmpIPredicate::sle,
                               order, emitInt(loc, 0));
}
