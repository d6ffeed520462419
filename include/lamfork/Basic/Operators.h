// The operators of the local layer.

#ifndef LAMFORK_BASIC_OPERATORS_H
#define LAMFORK_BASIC_OPERATORS_H

#include <cstdint>

namespace lamfork {

enum class UnaryOp : uint8_t { Negate, Not };

enum class BinaryOp : uint8_t {
  Or,
  And,
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  BitOr,
  BitXor,
  BitAnd,
  ShiftLeft,
  ShiftRight,
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  /// The checker turns it into a call, except as the operator of `++=`.
  Concat,
};

inline bool isComparison(BinaryOp op) {
  return op >= BinaryOp::Equal && op <= BinaryOp::GreaterEqual;
}

inline bool isShift(BinaryOp op) {
  return op == BinaryOp::ShiftLeft || op == BinaryOp::ShiftRight;
}

} // namespace lamfork

#endif // LAMFORK_BASIC_OPERATORS_H
