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
  /// Only in the syntax tree: the checker turns it into a call.
  Concat,
};

inline bool isComparison(BinaryOp op) {
  return op >= BinaryOp::Equal && op <= BinaryOp::GreaterEqual;
}

} // namespace lamfork

#endif // LAMFORK_BASIC_OPERATORS_H
