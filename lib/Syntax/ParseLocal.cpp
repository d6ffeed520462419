// Parses the expressions of the local layer.

#include "Parser.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace lamfork;
using namespace lamfork::syntax;

namespace {
struct BinaryOperator {
  BinaryOp op;
  unsigned precedence;
};
} // namespace

static std::optional<BinaryOperator> getBinaryOperator(Tok kind) {
  static constexpr std::pair<Tok, BinaryOperator> table[] = {
      {Tok::PipePipe, {BinaryOp::Or, 1}},
      {Tok::AmpAmp, {BinaryOp::And, 2}},
      {Tok::EqualEqual, {BinaryOp::Equal, 3}},
      {Tok::BangEqual, {BinaryOp::NotEqual, 3}},
      {Tok::Less, {BinaryOp::Less, 3}},
      {Tok::LessEqual, {BinaryOp::LessEqual, 3}},
      {Tok::Greater, {BinaryOp::Greater, 3}},
      {Tok::GreaterEqual, {BinaryOp::GreaterEqual, 3}},
      {Tok::Pipe, {BinaryOp::BitOr, 4}},
      {Tok::Caret, {BinaryOp::BitXor, 5}},
      {Tok::Amp, {BinaryOp::BitAnd, 6}},
      {Tok::LessLess, {BinaryOp::ShiftLeft, 7}},
      {Tok::GreaterGreater, {BinaryOp::ShiftRight, 7}},
      {Tok::Plus, {BinaryOp::Add, 8}},
      {Tok::Minus, {BinaryOp::Subtract, 8}},
      {Tok::PlusPlus, {BinaryOp::Concat, 8}},
      {Tok::Star, {BinaryOp::Multiply, 9}},
      {Tok::Slash, {BinaryOp::Divide, 9}},
      {Tok::Percent, {BinaryOp::Remainder, 9}},
  };
  for (const auto &[token, binary] : table)
    if (token == kind)
      return binary;
  return std::nullopt;
}

bool Parser::atBinaryOperator() const {
  return getBinaryOperator(peek().kind).has_value();
}

Expr *Parser::parseBinary(unsigned minPrecedence) {
  Expr *left = parseUnary();
  bool followsComparison = false;
  while (std::optional<BinaryOperator> next = getBinaryOperator(peek().kind)) {
    if (next->precedence < minPrecedence)
      break;
    if (followsComparison && isComparison(next->op))
      complain(Diag::ChainedComparison, peek().range)
          .hint("join two comparisons with `&&`, or add parentheses");
    followsComparison = isComparison(next->op);

    auto *binary = startAt<BinaryExpr>(left->range);
    binary->op = next->op;
    binary->operatorRange = take().range;
    binary->left = left;
    binary->right = parseBinary(next->precedence + 1);
    left = finish(binary);
    addLink();
  }
  return left;
}

Expr *Parser::parseUnary() {
  switch (peek().kind) {
  case Tok::Minus:
  case Tok::Bang: {
    Nesting nesting(*this);
    auto *unary = start<UnaryExpr>();
    unary->op = take().kind == Tok::Minus ? UnaryOp::Negate : UnaryOp::Not;
    unary->operand = parseUnary();
    return finish(unary);
  }
  case Tok::Pipe:
  case Tok::PipePipe:
    return parseLambda();
  case Tok::Return:
  case Tok::Break:
  case Tok::Continue:
    return parseJump();
  default:
    return parsePostfix();
  }
}

Expr *Parser::parseLambda() {
  auto *lambda = start<LambdaExpr>();
  // In `|x||y| ...`, one token closes the first lambda and opens the second.
  auto acceptBar = [&] {
    if (!at(Tok::PipePipe))
      return accept(Tok::Pipe);
    Token &token = tokens[position];
    token.kind = Tok::Pipe;
    token.text = token.text.drop_front();
    ++token.range.begin;
    return true;
  };
  acceptBar();
  SmallVector<LambdaExpr::Param> params;
  while (!isStuck && !acceptBar()) {
    params.push_back({parsePattern(/*isRefutable=*/false), parseAnnotation()});
    if (!accept(Tok::Comma) && !at(Tok::Pipe) && !at(Tok::PipePipe))
      failExpected("`,` or `|`");
  }
  lambda->params = arena.copy(params);

  llvm::SaveAndRestore inFunction(canReturn, true);
  llvm::SaveAndRestore inLoop(canBreak, false);
  lambda->body = parseExpr(Layer::Local);
  return finish(lambda);
}

Expr *Parser::parseJump() {
  if (!at(Tok::Return)) {
    Expr *jump = at(Tok::Break) ? static_cast<Expr *>(start<BreakExpr>())
                                : start<ContinueExpr>();
    if (!canBreak)
      complain(Diag::JumpOutsideLoop, jump->range, peek().text);
    take();
    return jump;
  }

  auto *jump = start<ReturnExpr>();
  if (!canReturn)
    complain(Diag::ReturnOutsideFunction, jump->range)
        .hint("the value of a block is its last expression");
  take();
  if (!at(Tok::Semicolon) && !at(Tok::Comma) && !at(Tok::RightBrace) &&
      !at(Tok::RightParen) && !at(Tok::RightBracket) &&
      !at(Tok::StringMiddle) && !at(Tok::StringTail))
    jump->value = parseExpr(Layer::Local);
  return finish(jump);
}

Expr *Parser::parsePostfix() {
  Expr *expr = nullptr;
  if (at(Tok::LeftBracket)) {
    auto *array = start<ArrayExpr>();
    take();
    array->elements = parseList(Tok::RightBracket, [&]() -> const Expr * {
      return parseExpr(Layer::Local);
    });
    expr = finish(array);
  } else {
    expr = parseCommonPrimary(Layer::Local);
  }

  for (;; addLink()) {
    if (at(Tok::LeftParen)) {
      expr = parseCall(Layer::Local, expr);
    } else if (accept(Tok::LeftBracket)) {
      auto *index = startAt<IndexExpr>(expr->range);
      index->base = expr;
      index->index = parseExpr(Layer::Local);
      expect(Tok::RightBracket);
      expr = finish(index);
    } else if (accept(Tok::Dot)) {
      auto *field = startAt<FieldExpr>(expr->range);
      field->base = expr;
      if (at(Tok::Int))
        failExpected("the name of a field")
            .hint(isa<IntExpr>(expr) || isa<FloatExpr>(expr)
                      ? "a number has one dot, with no space around it"
                      : "take a tuple apart with a pattern: `let (a, b) = t;`");
      field->field = expectName("the name of a field");
      expr = finish(field);
    } else {
      return expr;
    }
  }
}
