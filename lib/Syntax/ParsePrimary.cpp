// Parses the literals, names and calls that both layers write alike.

#include "Parser.h"

#include "llvm/ADT/bit.h"

using namespace lamfork;
using namespace lamfork::syntax;

Expr *Parser::parseLiteral() {
  auto make = [&]<typename Node>(Node *node, auto value) {
    node->value = value;
    take();
    return node;
  };
  switch (peek().kind) {
  case Tok::Int: {
    auto *literal = start<IntExpr>();
    literal->isHex = peek().text.starts_with("0x");
    return make(literal, peek().bits);
  }
  case Tok::Float: {
    auto *literal = start<FloatExpr>();
    std::string digits = peek().text.str();
    std::erase(digits, '_');
    literal->narrowValue = std::strtof(digits.c_str(), nullptr);
    return make(literal, llvm::bit_cast<double>(peek().bits));
  }
  case Tok::True:
  case Tok::False:
    return make(start<BoolExpr>(), at(Tok::True));
  case Tok::String:
    return make(start<StringExpr>(), peek().text);
  case Tok::StringHead:
    return parseInterpolation();
  default:
    return nullptr;
  }
}

Expr *Parser::parseInterpolation() {
  auto *string = start<InterpolationExpr>();
  SmallVector<const Expr *> parts;
  while (true) {
    auto *piece = start<StringExpr>();
    piece->value = peek().text;
    if (!piece->value.empty())
      parts.push_back(piece);
    if (take().kind == Tok::StringTail)
      break;
    parts.push_back(parseExpr(Layer::Local));
    if (!at(Tok::StringMiddle) && !at(Tok::StringTail)) {
      failExpected("`)`");
      break;
    }
  }
  string->parts = arena.copy(parts);
  return finish(string);
}

Expr *Parser::parseCommonPrimary(Layer layer) {
  if (Expr *literal = parseLiteral())
    return literal;
  if (at(Tok::Name)) {
    auto *expr = start<NameExpr>();
    expr->name = expectItemName();
    return finish(expr);
  }
  if (at(Tok::LeftParen))
    return parseParenthesized<TupleExpr>([&] { return parseExpr(layer); });
  if (atBlockLike(layer))
    return parseBlockLike(layer);

  auto *placeholder = start<ErrorExpr>();
  Tok found = peek().kind;
  Diagnostic &error = failExpected("an expression");
  if (!error.hints.empty())
    return placeholder;
  if (found == Tok::Fork)
    error.hint("a fork is a statement of a choreography: `let w = l.fork();`");
  else if (found == Tok::Fn || found == Tok::Struct || found == Tok::Enum ||
           found == Tok::Const)
    error.hint("an item goes at the top level of a file");
  else if (layer == Layer::Choreo &&
           (found == Tok::LeftBracket || found == Tok::Pipe ||
            found == Tok::PipePipe || found == Tok::Bang ||
            found == Tok::Minus))
    error.hint("local code needs a location to run at, as in `A.(...)`");
  return placeholder;
}

Expr *Parser::parseCall(Layer layer, Expr *callee) {
  auto *call = startAt<CallExpr>(callee->range);
  call->callee = callee;
  take();
  call->args = parseList(Tok::RightParen, [&] {
    Name label;
    if (layer == Layer::Local && at(Tok::Name) && at(Tok::Colon, 1)) {
      label = expectName();
      take();
    }
    return CallExpr::Argument{label, parseExpr(layer)};
  });
  return finish(call);
}
