// The unary and binary operators, and conversions between numbers.

#include "Evaluator.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/MathExtras.h"

#include <cmath>

using namespace lamfork;
using namespace lamfork::interp;

using NumberKind = sema::Type::Kind;

NumberKind Evaluator::resolveNumber(const sema::Type *type,
                                    const Frame &frame) {
  const auto *param = dyn_cast<sema::ParamType>(type);
  if (!param)
    return type->kind;
  // A closure that calls itself binds its parameters again.
  for (auto [binder, kind] : llvm::reverse(frame.numberTypes))
    if (binder == param->binder)
      return kind;
  llvm_unreachable("each call binds its `number` parameters");
}

/// Adds to `bound` what the `number` parameters among `generics` stand for,
/// given arguments that are written in `frame`.
void Evaluator::bindNumbers(ArrayRef<const sema::Binder *> generics,
                            ArrayRef<sema::GenericArg> args, const Frame &frame,
                            NumberTypes &bound) {
  for (auto [generic, arg] : llvm::zip_equal(generics, args))
    if (generic->isNumber())
      bound.emplace_back(generic, resolveNumber(arg.type, frame));
}

/// Toward zero and saturating, with 0 for NaN.
static uint64_t truncate(double real, NumberKind type) {
  unsigned width = sema::getBitWidth(type);
  if (sema::isUnsigned(type))
    return real >= std::ldexp(1.0, width) ? llvm::maxUIntN(width)
           : real > 0                     ? static_cast<uint64_t>(real)
                                          : 0;
  if (std::fabs(real) < std::ldexp(1.0, width - 1))
    return static_cast<int64_t>(real);
  return real > 0 ? llvm::maxIntN(width) : real < 0 ? llvm::minIntN(width) : 0;
}

Value Evaluator::convert(const Value &number, NumberKind type) {
  if (number.is(Value::Kind::Float))
    return sema::isFloat(type)
               ? Value::ofFloat(number.getFloat(), type)
               : Value::ofInteger(type, truncate(number.getFloat(), type));
  if (sema::isInteger(type))
    return Value::ofInteger(type, number.getInt());
  // By way of a double, a Float32 would be rounded twice.
  auto round = [&](auto integer) {
    return Value::ofFloat(type == NumberKind::Float32
                              ? static_cast<float>(integer)
                              : static_cast<double>(integer),
                          type);
  };
  return sema::isUnsigned(number.getNumberKind())
             ? round(static_cast<uint64_t>(number.getInt()))
             : round(number.getInt());
}

/// Of two integers of one type.
bool Evaluator::isBelow(const Value &left, const Value &right) {
  if (sema::isUnsigned(left.getNumberKind()))
    return static_cast<uint64_t>(left.getInt()) <
           static_cast<uint64_t>(right.getInt());
  return left.getInt() < right.getInt();
}

Value Evaluator::increment(const Value &counter) {
  return Value::ofInteger(counter.getNumberKind(),
                          static_cast<uint64_t>(counter.getInt()) + 1);
}

Value Evaluator::applyUnary(UnaryOp op, const Value &operand) {
  if (operand.is(Value::Kind::Float))
    return Value::ofFloat(-operand.getFloat(), operand.getNumberKind());
  if (operand.is(Value::Kind::Bool))
    return Value::ofBool(!operand.getInt());
  uint64_t bits = operand.getInt();
  return Value::ofInteger(operand.getNumberKind(),
                          op == UnaryOp::Negate ? -bits : ~bits);
}

/// A double has over twice the digits of a Float32, so rounding the result to
/// one gives what its own arithmetic would.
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
static uint64_t applyToInts(BinaryOp op, NumberKind type, int64_t left,
                            int64_t right) {
  bool isUnsigned = sema::isUnsigned(type);
  unsigned width = sema::getBitWidth(type);
  uint64_t a = left, b = right;
  switch (op) {
  case BinaryOp::BitOr:
    return a | b;
  case BinaryOp::BitXor:
    return a ^ b;
  case BinaryOp::BitAnd:
    return a & b;
  case BinaryOp::ShiftLeft:
    return a << (b % width);
  case BinaryOp::ShiftRight:
    return isUnsigned ? a >> (b % width) : left >> (b % width);
  case BinaryOp::Add:
    return a + b;
  case BinaryOp::Subtract:
    return a - b;
  case BinaryOp::Multiply:
    return a * b;
  case BinaryOp::Divide:
    return isUnsigned ? a / b : right == -1 ? -a : left / right;
  case BinaryOp::Remainder:
    return isUnsigned ? a % b : right == -1 ? 0 : left % right;
  default:
    llvm_unreachable("not an arithmetic operator");
  }
}

Value Evaluator::applyArithmetic(BinaryOp op, const Value &left,
                                 const Value &right, SourceRange site) {
  if (isUnwinding())
    return {};
  NumberKind type = left.getNumberKind();
  if (left.is(Value::Kind::Float))
    return Value::ofFloat(applyToFloats(op, left.getFloat(), right.getFloat()),
                          type);
  if ((op == BinaryOp::Divide || op == BinaryOp::Remainder) &&
      right.getInt() == 0)
    return fail(site, "division by zero");
  return Value::ofInteger(type,
                          applyToInts(op, type, left.getInt(), right.getInt()));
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
