// The unary and binary operators.

#include "Evaluator.h"

using namespace lamfork;
using namespace lamfork::interp;

Value Evaluator::applyUnary(UnaryOp op, const Value &operand) {
  if (operand.is(Value::Kind::Float))
    return Value::ofFloat(-operand.getFloat());
  if (operand.is(Value::Kind::Bool))
    return Value::ofBool(!operand.getInt());
  uint64_t bits = operand.getInt();
  return Value::ofInt(op == UnaryOp::Negate ? -bits : ~bits);
}

static double applyToFloats(BinaryOp op, double left, double right) {
  switch (op) {
  case BinaryOp::Add:
    return left + right;
  case BinaryOp::Subtract:
    return left - right;
  case BinaryOp::Multiply:
    return left * right;
  default:
    return left / right;
  }
}

/// Unsigned arithmetic wraps. A divisor is not zero.
static uint64_t applyToInts(BinaryOp op, int64_t left, int64_t right) {
  uint64_t a = left, b = right;
  switch (op) {
  case BinaryOp::BitOr:
    return a | b;
  case BinaryOp::BitXor:
    return a ^ b;
  case BinaryOp::BitAnd:
    return a & b;
  case BinaryOp::ShiftLeft:
    return a << (b % 64);
  case BinaryOp::ShiftRight:
    return left >> (b % 64);
  case BinaryOp::Add:
    return a + b;
  case BinaryOp::Subtract:
    return a - b;
  case BinaryOp::Multiply:
    return a * b;
  case BinaryOp::Divide:
    return right == -1 ? -a : left / right;
  case BinaryOp::Remainder:
    return right == -1 ? 0 : left % right;
  default:
    llvm_unreachable("not an arithmetic operator");
  }
}

Value Evaluator::applyArithmetic(BinaryOp op, const Value &left,
                                 const Value &right, SourceRange site) {
  if (isUnwinding())
    return {};
  if (left.is(Value::Kind::Float))
    return Value::ofFloat(applyToFloats(op, left.getFloat(), right.getFloat()));
  if ((op == BinaryOp::Divide || op == BinaryOp::Remainder) &&
      right.getInt() == 0)
    return fail(site, "division by zero");
  return Value::ofInt(applyToInts(op, left.getInt(), right.getInt()));
}

Value Evaluator::evaluateBinary(const sema::BinaryExpr *expr, Frame &frame,
                                bool isTail) {
  BinaryOp op = expr->op;
  Value left = evaluate(expr->left, frame);
  if (op == BinaryOp::And || op == BinaryOp::Or) {
    bool isDecided = (left.getInt() != 0) == (op == BinaryOp::Or);
    return isDecided ? left : evaluate(expr->right, frame, isTail);
  }

  Value right = evaluate(expr->right, frame);
  SourceRange site = getSite(frame, expr->operatorRange);
  if (!isComparison(op) || isUnwinding())
    return applyArithmetic(op, left, right, site);

  Order order = compare(left, right, op <= BinaryOp::NotEqual, site);
  switch (op) {
  case BinaryOp::Equal:
    return Value::ofBool(order == Equal);
  case BinaryOp::NotEqual:
    return Value::ofBool(order != Equal);
  case BinaryOp::Less:
    return Value::ofBool(order == Less);
  case BinaryOp::LessEqual:
    return Value::ofBool(order == Less || order == Equal);
  case BinaryOp::Greater:
    return Value::ofBool(order == Greater);
  default:
    return Value::ofBool(order == Greater || order == Equal);
  }
}
