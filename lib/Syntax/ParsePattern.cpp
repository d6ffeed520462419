// Parses patterns.

#include "Parser.h"

#include "llvm/ADT/StringExtras.h"

using namespace lamfork;
using namespace lamfork::syntax;

Pattern *Parser::parsePattern(bool isRefutable) {
  Nesting nesting(*this);
  if (at(Tok::LeftParen)) {
    Pattern *pattern =
        parseParenthesized<Pattern>([&] { return parsePattern(isRefutable); });
    // A fresh node is a Wildcard, but unlike `_` it has no name.
    if (pattern->kind == Pattern::Kind::Wildcard && !pattern->name)
      pattern->kind = Pattern::Kind::Tuple;
    return pattern;
  }

  auto *pattern = start<Pattern>();
  if (at(Tok::Name)) {
    pattern->name = expectItemName();
    if (!pattern->name)
      return pattern;
    if (!llvm::isUpper(pattern->name.text.front())) {
      if (at(Tok::LeftParen) || !pattern->name.prefix.empty())
        fail(Diag::LowercaseConstructor, pattern->range, pattern->name.text);
      if (pattern->name.text != "_")
        pattern->kind = Pattern::Kind::Bind;
      return pattern;
    }
    pattern->kind = Pattern::Kind::Construct;
    if (accept(Tok::LeftParen))
      pattern->elements = parseList(Tok::RightParen, [&]() -> const Pattern * {
        return parsePattern(/*isRefutable=*/true);
      });
  } else if (at(Tok::Minus) && at(Tok::Int, 1)) {
    auto *negation = start<UnaryExpr>();
    take();
    negation->op = UnaryOp::Negate;
    negation->operand = parseLiteral();
    pattern->kind = Pattern::Kind::Literal;
    pattern->literal = finish(negation);
  } else if (at(Tok::Int) || at(Tok::String) || at(Tok::True) ||
             at(Tok::False)) {
    pattern->kind = Pattern::Kind::Literal;
    pattern->literal = parseLiteral();
  } else {
    expectName("a pattern");
    return pattern;
  }

  finish(pattern);
  if (!isRefutable)
    complain(Diag::RefutablePattern, pattern->range)
        .hint(pattern->name && pattern->elements.empty()
                  ? "a name that starts with a capital is a constructor here"
                  : "take the value apart with `match`");
  return pattern;
}
