// Parses the blocks, statements, branches and loops that both layers write
// alike.

#include "Parser.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace lamfork;
using namespace lamfork::syntax;

Expr *Parser::parseExpr(Layer layer) {
  Nesting nesting(*this);
  return layer == Layer::Local ? parseBinary(0) : parseSends();
}

Expr *Parser::parseBlock(Layer layer) {
  auto *block = start<BlockExpr>();
  if (!expect(Tok::LeftBrace))
    return block;

  SmallVector<const Expr *> statements;
  while (!at(Tok::RightBrace) && !at(Tok::End)) {
    size_t first = position;
    tokens[first].startsStatement = true;
    bool isResult = false;
    // At the margin, only a nested choreography can be meant as a statement.
    if (atItem() && !(at(Tok::Choreo) && layer == Layer::Choreo))
      break;
    Expr *statement = parseStatement(layer, isResult);
    if (isResult)
      block->result = statement;
    else
      statements.push_back(statement);
    if (isStuck)
      skipStatement(first);
  }
  if (!accept(Tok::RightBrace)) {
    // An earlier error may have taken the brace with it.
    isStuck |= hasFailed;
    failExpected("`}`").note(block->range, "to close this block");
    isAbandoned = true;
    // The choreographies after it were taken as nested ones.
    module.isIncomplete |= layer == Layer::Choreo;
  }
  block->statements = arena.copy(statements);
  return finish(block);
}

bool Parser::atBlockLike(Layer layer) const {
  if (at(Tok::LeftBrace))
    return layer == Layer::Local || !atBracedComputation();
  return at(Tok::If) || at(Tok::Match);
}

Expr *Parser::parseBlockLike(Layer layer) {
  if (at(Tok::If))
    return parseIf(layer);
  return at(Tok::Match) ? parseMatch(layer) : parseBlock(layer);
}

static std::optional<BinaryOp> getCompoundOperator(Tok kind) {
  static constexpr std::pair<Tok, BinaryOp> table[] = {
      {Tok::PlusEqual, BinaryOp::Add},
      {Tok::MinusEqual, BinaryOp::Subtract},
      {Tok::StarEqual, BinaryOp::Multiply},
      {Tok::SlashEqual, BinaryOp::Divide},
      {Tok::PercentEqual, BinaryOp::Remainder},
      {Tok::AmpEqual, BinaryOp::BitAnd},
      {Tok::PipeEqual, BinaryOp::BitOr},
      {Tok::CaretEqual, BinaryOp::BitXor},
      {Tok::LessLessEqual, BinaryOp::ShiftLeft},
      {Tok::GreaterGreaterEqual, BinaryOp::ShiftRight},
      {Tok::PlusPlusEqual, BinaryOp::Concat},
  };
  for (auto [token, op] : table)
    if (token == kind)
      return op;
  return std::nullopt;
}

static bool isAssignment(Tok kind) {
  return kind == Tok::Equal || getCompoundOperator(kind);
}

/// Whether a name, some fields or indices, and an assignment follow. Only the
/// last tells `x.f = ...` in a choreography from a computation at `x`.
bool Parser::atPartAssignment() const {
  if (!at(Tok::Name))
    return false;
  size_t ahead = 1;
  for (unsigned openBrackets = 0; !at(Tok::End, ahead); ++ahead) {
    if (at(Tok::LeftBracket, ahead))
      ++openBrackets;
    else if (openBrackets > 0)
      openBrackets -= at(Tok::RightBracket, ahead);
    else if (at(Tok::Dot, ahead))
      ++ahead;
    else
      break;
  }
  return ahead > 1 && isAssignment(peek(ahead).kind);
}

Expr *Parser::parseStatement(Layer layer, bool &isResult) {
  Nesting nesting(*this);
  if (layer == Layer::Choreo)
    if (Expr *statement = parseChoreoStatement())
      return statement;
  if (at(Tok::Let) || at(Tok::Var))
    return parseLet(layer);
  if (at(Tok::While))
    return parseWhile(layer);
  if (at(Tok::For))
    return parseFor(layer);
  if (atBlockLike(layer)) {
    Expr *statement = parseBlockLike(layer);
    isResult = at(Tok::RightBrace);
    if (at(Tok::SendArrow))
      failExpected("a statement")
          .hint("a statement that starts with `if`, `match` or `{` ends at its "
                "brace; put it in parentheses to send its value");
    accept(Tok::Semicolon);
    return statement;
  }

  bool startsWithName = at(Tok::Name);
  Expr *expr = layer == Layer::Local || atPartAssignment() ? parseBinary(0)
                                                           : parseSends();
  if (isAssignment(peek().kind))
    return parseAssignment(layer, expr, startsWithName);
  isResult = at(Tok::RightBrace);
  if (!isResult)
    expectSemicolon();
  return expr;
}

Expr *Parser::parseLet(Layer layer) {
  auto *let = start<LetExpr>();
  let->isMutable = take().kind == Tok::Var;
  if (let->isMutable && (layer == Layer::Choreo || !at(Tok::LeftParen))) {
    auto *pattern = start<Pattern>();
    pattern->kind = Pattern::Kind::Bind;
    if (at(Tok::LeftParen))
      failExpected("a name").hint(
          "a choreography declares each `var` on its own");
    pattern->name = expectName();
    let->pattern = pattern;
  } else {
    if (atWord("mut") && at(Tok::Name, 1))
      fail(Diag::Expected, peek().range, "a pattern", "`mut`")
          .fix("a variable that can be assigned is declared with `var`",
               let->range.to(tokens[position].range), "var");
    let->pattern = parsePattern(/*isRefutable=*/false);
  }
  let->type = parseAnnotation();
  expect(Tok::Equal);
  let->value = parseExpr(layer);
  finish(let);
  expectSemicolon();
  return let;
}

static bool arePlaces(const Expr *expr) {
  const auto *tuple = dyn_cast<TupleExpr>(expr);
  if (!tuple)
    return getPlaceRoot(expr);
  return !tuple->elements.empty() && llvm::all_of(tuple->elements, arePlaces);
}

Expr *Parser::parseAssignment(Layer layer, Expr *place, bool startsWithName) {
  if (layer == Layer::Choreo && !at(Tok::Equal)) {
    fail(Diag::OperatorInChoreography, peek().range, peek().text)
        .hint("compute the new value at a location, as in `x = A.(x + 1);`");
    return place;
  }
  bool takesTuple = layer == Layer::Local && at(Tok::Equal);
  if (!(isa<TupleExpr>(place) ? takesTuple : startsWithName) ||
      !arePlaces(place)) {
    fail(Diag::NotAPlace, peek().range)
        .hint(layer == Layer::Choreo && isa<TupleExpr>(place)
                  ? "a choreography assigns one place at a time"
                  : "assign a variable, or an element or a field of one");
    return place;
  }
  auto *assign = startAt<AssignExpr>(place->range);
  assign->place = place;
  assign->operatorRange = peek().range;
  assign->op = getCompoundOperator(take().kind);
  assign->value = parseExpr(layer);
  finish(assign);
  expectSemicolon();
  return assign;
}

void Parser::parseNotify(Layer layer, BranchHead &head) {
  head.notify = since(head.keyword).after();
  if (layer == Layer::Local || !at(Tok::Notify))
    return;
  head.notify = take().range;
  head.notified = parseSet();
  head.from = parseFrom();
}

/// A loop, so that a chain of `else if` does not count as nesting.
Expr *Parser::parseIf(Layer layer) {
  SmallVector<IfExpr *> chain;
  do {
    auto *link = start<IfExpr>();
    if (!chain.empty())
      chain.back()->elseBranch = link;
    chain.push_back(link);
    link->head.keyword = take().range;
    link->condition = parseExpr(layer);
    parseNotify(layer, link->head);
    link->thenBranch = parseBlock(layer);
    if (!accept(Tok::Else))
      break;
    addLink();
    if (!at(Tok::If))
      link->elseBranch = parseBlock(layer);
  } while (!chain.back()->elseBranch);
  for (IfExpr *link : chain)
    finish(link);
  return chain.front();
}

Expr *Parser::parseMatch(Layer layer) {
  auto *match = start<MatchExpr>();
  match->head.keyword = take().range;
  match->scrutinee = parseExpr(layer);
  parseNotify(layer, match->head);
  expect(Tok::LeftBrace);

  SmallVector<MatchExpr::Arm> arms;
  while (!at(Tok::RightBrace) && !at(Tok::End)) {
    tokens[position].startsStatement = true;
    const Pattern *pattern = parsePattern(/*isRefutable=*/true);
    expect(Tok::FatArrow);
    bool isBlock = at(Tok::LeftBrace) && atBlockLike(layer);
    arms.push_back({pattern, isBlock ? parseBlock(layer) : parseExpr(layer)});
    if (accept(Tok::Comma) || isBlock || at(Tok::RightBrace))
      continue;
    bool isStatement = isAssignment(peek().kind) || at(Tok::Semicolon);
    Diagnostic &error = failExpected("`,` or `}`");
    if (isStatement)
      error.hint("an arm is an expression; put statements in braces");
  }
  expect(Tok::RightBrace);
  match->arms = arena.copy(arms);
  return finish(match);
}

Expr *Parser::parseLoopBody(Layer layer, bool *hasBreak) {
  llvm::SaveAndRestore inLoop(canBreak, layer == Layer::Local);
  llvm::SaveAndRestore outerBreak(hasBroken, false);
  Expr *body = parseBlock(layer);
  if (hasBreak)
    *hasBreak = hasBroken;
  return body;
}

Expr *Parser::parseWhile(Layer layer) {
  auto *loop = start<WhileExpr>();
  loop->head.keyword = take().range;
  loop->condition = parseExpr(layer);
  parseNotify(layer, loop->head);
  loop->body = parseLoopBody(layer, &loop->hasBreak);
  return finish(loop);
}

Expr *Parser::parseFor(Layer layer) {
  auto *loop = start<ForExpr>();
  loop->head.keyword = take().range;
  loop->pattern = parsePattern(/*isRefutable=*/false);
  expect(Tok::In);
  loop->source = parseExpr(layer);
  if (accept(Tok::DotDot))
    loop->limit = parseExpr(layer);
  parseNotify(layer, loop->head);
  loop->body = parseLoopBody(layer);
  return finish(loop);
}
