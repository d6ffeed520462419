// Parses the expressions of the local layer.

#include "Parser.h"

#include "llvm/ADT/StringExtras.h"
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

unsigned syntax::getPrecedence(Tok kind) {
  std::optional<BinaryOperator> binary = getBinaryOperator(kind);
  return binary ? binary->precedence : 0;
}

Expr *Parser::parseBinary(unsigned minPrecedence) {
  Expr *left = parseUnary();
  if (atWord("as") && at(Tok::Name, 1) && !peek().startsLine)
    rejectCast(left);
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
    hasBroken |= at(Tok::Break);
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

/// Parses what follows the `[` of an index or a slice.
Expr *Parser::parseIndex(Expr *base) {
  Expr *first = at(Tok::DotDot) ? nullptr : parseExpr(Layer::Local);
  if (!accept(Tok::DotDot)) {
    auto *index = startAt<IndexExpr>(base->range);
    index->base = base;
    index->index = first;
    if (SourceRange colon = peek().range; at(Tok::Colon))
      failExpected("`]`").fix("a slice is written `xs[a..b]`", colon, "..");
    expect(Tok::RightBracket);
    return finish(index);
  }
  auto *slice = startAt<SliceExpr>(base->range);
  slice->base = base;
  slice->low = first;
  if (!at(Tok::RightBracket))
    slice->high = parseExpr(Layer::Local);
  expect(Tok::RightBracket);
  return finish(slice);
}

/// Parses the number after a dot. The lexer takes the two members of `t.1.0`
/// for one float.
Expr *Parser::parseMembers(Expr *base) {
  if (isa<IntExpr, FloatExpr>(base)) {
    failExpected("the name of a field")
        .hint("a number has one dot, with no space around it");
    return base;
  }
  if (peek().text.find_first_not_of("0123456789.") != StringRef::npos) {
    failExpected("a field, or a member such as `0`");
    return base;
  }
  const Token &number = take();
  for (StringRef digits : llvm::split(number.text, '.')) {
    SourceLoc begin = number.range.begin + (digits.data() - number.text.data());
    auto *member = arena.make<MemberExpr>();
    member->base = base;
    member->member = {digits, {begin, begin + SourceLoc(digits.size())}};
    member->range = base->range.to(member->member.range);
    base = member;
  }
  return base;
}

Expr *Parser::parseTry(Expr *operand) {
  if (!canReturn)
    complain(Diag::TryOutsideFunction, peek().range)
        .hint("it returns early; here, take the value apart with `match`");
  auto *attempt = startAt<TryExpr>(operand->range);
  attempt->operand = operand;
  attempt->mark = take().range;
  return finish(attempt);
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
      expr = parseIndex(expr);
    } else if (at(Tok::Question)) {
      expr = parseTry(expr);
    } else if (!accept(Tok::Dot)) {
      return expr;
    } else if (at(Tok::Int) || at(Tok::Float)) {
      expr = parseMembers(expr);
    } else {
      auto *field = startAt<FieldExpr>(expr->range);
      field->base = expr;
      field->field = expectName("the name of a field");
      expr = finish(field);
    }
  }
}
