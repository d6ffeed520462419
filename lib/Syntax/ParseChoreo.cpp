// Parses the expressions and statements that only choreographies have.

#include "Parser.h"

using namespace lamfork;
using namespace lamfork::syntax;

Name Parser::parseFrom() {
  if (!atWord("from"))
    return {};
  take();
  return expectName("the sender");
}

Expr *Parser::parseSends() {
  Expr *expr = parseChoreoPostfix();
  for (; at(Tok::SendArrow); addLink()) {
    auto *send = startAt<SendExpr>(expr->range);
    send->value = expr;
    send->arrow = take().range;
    send->recipients = parseSet();
    send->from = parseFrom();
    expr = finish(send);
  }
  if (atWord("as") && at(Tok::Name, 1) && !peek().startsLine)
    rejectCast(expr);
  if (getPrecedence(peek().kind) > 0)
    fail(Diag::OperatorInChoreography, peek().range, peek().text)
        .hint("put the whole computation at a location, as in `A.(x + y)`");
  return expr;
}

/// Whether names, commas, `}` and `.` follow a `{`.
bool Parser::atBracedComputation(size_t ahead) const {
  if (!at(Tok::LeftBrace, ahead++))
    return false;
  while (at(Tok::Name, ahead) || at(Tok::Comma, ahead))
    ++ahead;
  return at(Tok::RightBrace, ahead) && at(Tok::Dot, ahead + 1);
}

bool Parser::atComputation(size_t ahead) const {
  return at(Tok::All, ahead) ||
         (at(Tok::Name, ahead) && at(Tok::Dot, ahead + 1)) ||
         atBracedComputation(ahead);
}

Expr *Parser::parseCompute() {
  auto *compute = start<ComputeExpr>();
  compute->isEach = !atComputation();
  if (compute->isEach)
    take();
  compute->where = parseSet();
  expect(Tok::Dot);
  if (at(Tok::Minus) || at(Tok::Bang) || at(Tok::Pipe) || at(Tok::PipePipe))
    failExpected("a name, a literal or a bracket")
        .hint("put the expression after the dot in parentheses");
  compute->body = parsePostfix();
  return finish(compute);
}

Expr *Parser::parseChoreoPostfix() {
  if (atComputation() || (atWord("each") && atComputation(1)))
    return parseCompute();

  for (Expr *expr = parseChoreoPrimary();; addLink()) {
    if (at(Tok::LeftParen)) {
      expr = parseCall(Layer::Choreo, expr);
    } else if (at(Tok::LeftBracket)) {
      if (at(Tok::Int, 1) || at(Tok::DotDot, 1))
        fail(Diag::Expected, peek(1).range, "a type, a location or a set",
             ("`" + peek(1).text + "`").str())
            .hint("index a value at a location, as in `A.xs[0]`");
      auto *instance = startAt<InstantiateExpr>(expr->range);
      instance->callee = expr;
      instance->args = parseGenericArgs();
      expr = finish(instance);
    } else {
      return expr;
    }
  }
}

Expr *Parser::parseChoreoPrimary() {
  if (at(Tok::Choreo))
    return parseClosure(/*isNamed=*/false);
  if (isJump(peek().kind))
    return parseJump();
  bool isSigned = at(Tok::Minus) &&
                  (at(Tok::Int, 1) || at(Tok::Float, 1) || at(Tok::String, 1) ||
                   at(Tok::True, 1) || at(Tok::False, 1));
  if (!isSigned)
    return parseCommonPrimary(Layer::Choreo);
  auto *negation = start<UnaryExpr>();
  take();
  negation->op = UnaryOp::Negate;
  negation->operand = parseLiteral();
  return finish(negation);
}

Expr *Parser::parseClosure(bool isNamed) {
  auto *closure = start<ClosureExpr>();
  take();
  if (isNamed)
    closure->name = expectName();
  closure->signature = parseChoreoSignature(/*areNamed=*/true);
  closure->body = parseBlock(Layer::Choreo);
  return finish(closure);
}

Expr *Parser::parseChoreoStatement() {
  if (at(Tok::Select))
    return parseSelect();
  if (at(Tok::Choreo) && at(Tok::Name, 1))
    return parseClosure(/*isNamed=*/true);
  if (!at(Tok::Let) || !at(Tok::Name, 1))
    return nullptr;
  size_t name = at(Tok::Name, 2) && peek(1).text == "locset" ? 2 : 1;
  if (at(Tok::Equal, name + 1) && at(Tok::Name, name + 2) &&
      at(Tok::Dot, name + 3) && at(Tok::Fork, name + 4))
    return parseFork();
  if (at(Tok::Name, 2) && (peek(1).text == "loc" || peek(1).text == "locset"))
    return parseLetName();
  return nullptr;
}

Expr *Parser::parseFork() {
  auto *fork = start<ForkExpr>();
  take();
  bool isGroup = at(Tok::Name, 1);
  if (isGroup)
    take();
  fork->thread = expectName();
  expect(Tok::Equal);
  fork->parent = expectName();
  for (Tok kind : {Tok::Dot, Tok::Fork, Tok::LeftParen})
    expect(kind);
  if (isGroup == at(Tok::RightParen))
    failExpected(isGroup ? "the number of threads" : "`)`")
        .hint("`let w = l.fork();` starts one thread, and "
              "`let locset W = l.fork(n);` a group");
  if (isGroup)
    fork->count = parseExpr(Layer::Local);
  expect(Tok::RightParen);
  fork->call = since(fork->parent.range);
  if (accept(Tok::SendArrow))
    fork->told = parseSet();
  finish(fork);
  expectSemicolon();
  return fork;
}

Expr *Parser::parseLetName() {
  auto *let = start<LetNameExpr>();
  take();
  let->isSet = take().text == "locset";
  let->name = expectName();
  expect(Tok::Equal);
  let->value = parseExpr(Layer::Choreo);
  finish(let);
  expectSemicolon();
  return let;
}

Expr *Parser::parseSelect() {
  auto *select = start<SelectExpr>();
  take();
  select->sender = expectName("the location that selects");
  expect(Tok::LeftBracket);
  select->label = expectName("a label");
  expect(Tok::RightBracket);
  expect(Tok::SendArrow);
  select->recipients = parseSet();
  finish(select);
  expectSemicolon();
  return select;
}
