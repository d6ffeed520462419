// Checks the local layer's blocks, branches, lambdas and statements.

#include "Check/LocalChecker.h"

#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

bool LocalChecker::neverYields(const syntax::Expr *expr) {
  if (isa<syntax::ReturnExpr, syntax::BreakExpr, syntax::ContinueExpr>(expr))
    return true;
  const auto *call = dyn_cast<syntax::CallExpr>(expr);
  const auto *name = call ? dyn_cast<syntax::NameExpr>(call->callee) : nullptr;
  return name && name->name.text == "panic" &&
         find(Namespace::Values, "panic")->get<const Builtin>();
}

const Type *LocalChecker::checkMissingResult(const syntax::BlockExpr *expr,
                                             Expectation expected) {
  if (!expected.isRequired || unifier.convert(unitType, expected.type))
    return unitType;
  Diagnostic &error =
      report(Diag::MissingResult, expr->range, show(expected.type));
  const syntax::Expr *last =
      expr->statements.empty() ? nullptr : expr->statements.back();
  if (last && !isa<syntax::LetExpr, syntax::AssignExpr, syntax::WhileExpr,
                   syntax::ForExpr, syntax::ForkExpr, syntax::LetNameExpr,
                   syntax::SelectExpr>(last))
    error.note(last->range, "to give this value, remove the `;` after it");
  return errorType;
}

const Expr *LocalChecker::checkBlock(const syntax::BlockExpr *expr,
                                     Expectation expected) {
  ScopeGuard scope(*this);
  const syntax::Expr *last = expr->result;
  SmallVector<const Expr *> statements;
  for (const syntax::Expr *statement : expr->statements) {
    if (!last && statement == expr->statements.back() && neverYields(statement))
      last = statement;
    else
      statements.push_back(check(statement));
  }
  const Expr *result = last ? check(last, expected) : nullptr;
  const Type *type = !result               ? checkMissingResult(expr, expected)
                     : expected.isRequired ? expected.type
                                           : result->type;
  auto *block = make<BlockExpr>(expr->range, type);
  block->statements = program.arena.copy(statements);
  block->result = result;
  return block;
}

/// The part of a branch that gives its value.
static SourceRange getValueRange(const Expr *expr) {
  while (isa<BlockExpr>(expr) && cast<BlockExpr>(expr)->result)
    expr = cast<BlockExpr>(expr)->result;
  return expr->range;
}

const Expr *LocalChecker::checkAlternative(const syntax::Expr *expr,
                                           Expectation expected,
                                           const Type *&joined) {
  if (expected.isRequired) {
    joined = expected.type;
    return check(expr, expected);
  }
  if (joined &&
      (!expected.type || isa<UnknownType>(unifier.resolve(expected.type))))
    expected.type = joined;
  const Expr *result = check(expr, expected);
  joinInto(joined, result->type, getValueRange(result));
  return result;
}

const Type *LocalChecker::checkMissingElse(const syntax::IfExpr *expr,
                                           Expectation expected) {
  if (!expected.isRequired || unifier.convert(unitType, expected.type))
    return unitType;
  report(Diag::MissingElse, expr->head.keyword, show(expected.type));
  return errorType;
}

const Expr *LocalChecker::checkIf(const syntax::IfExpr *expr,
                                  Expectation expected) {
  const Expr *condition = check(expr->condition, boolType);
  const Type *type = nullptr;
  if (!expr->elseBranch)
    expected = Expectation::require(checkMissingElse(expr, expected));
  const Expr *thenBranch = checkAlternative(expr->thenBranch, expected, type);
  const Expr *elseBranch =
      expr->elseBranch ? checkAlternative(expr->elseBranch, expected, type)
                       : nullptr;
  auto *result = make<IfExpr>(expr->range, type);
  result->condition = condition;
  result->thenBranch = thenBranch;
  result->elseBranch = elseBranch;
  return result;
}

const Expr *LocalChecker::checkMatch(const syntax::MatchExpr *expr,
                                     Expectation expected) {
  const Expr *scrutinee = check(expr->scrutinee);
  const Type *type = nullptr;
  SmallVector<MatchExpr::Arm> arms;
  SmallVector<const Pattern *> patterns;
  for (const syntax::MatchExpr::Arm &arm : expr->arms) {
    ScopeGuard scope(*this);
    patterns.push_back(checkPattern(arm.pattern, scrutinee->type, scope));
    arms.push_back(
        {patterns.back(), checkAlternative(arm.body, expected, type)});
  }
  checkArmsCover(patterns, scrutinee->type, expr);
  auto *match = make<MatchExpr>(
      expr->range, type ? type : unifier.makeUnknown(expr->range, true));
  match->scrutinee = scrutinee;
  match->arms = program.arena.copy(arms);
  return match;
}

const Type *
LocalChecker::getLambdaParamType(const syntax::LambdaExpr::Param &param,
                                 const Type *hint) {
  if (param.type)
    return resolveType(param.type, Layer::Local);
  if (hint && !isa<UnknownType>(hint))
    return hint;
  if (param.pattern->kind == syntax::Pattern::Kind::Tuple &&
      param.pattern->elements.empty())
    return unitType;
  StringRef text = sources.getText(param.pattern->range);
  report(Diag::CannotInferParameter, param.pattern->range, text)
      .hint("write it, as in `|" + text + ": Int|`");
  return errorType;
}

const Expr *LocalChecker::checkLambda(const syntax::LambdaExpr *expr,
                                      Expectation expected) {
  const auto *wanted = getExpected<FunctionType>(expected);
  if (wanted && wanted->params.size() != expr->params.size()) {
    report(Diag::LambdaArity, expr->range, expr->params.size(),
           expr->params.size() == 1 ? "" : "s", show(wanted));
    wanted = nullptr;
    expected = Expectation::require(errorType);
  } else if (!wanted && expected.type && expected.type != errorType &&
             expected.isRequired && !getExpected<UnknownType>(expected)) {
    report(Diag::UnexpectedLambda, expr->range, show(expected.type));
    expected.type = errorType;
  }
  bool isLost = expected.type && unifier.resolve(expected.type) == errorType;

  ScopeGuard scope(*this);
  Frame &frame = pushFrame(Frame::Kind::Lambda);
  frame.mayDoIo = true;
  if (wanted || isLost)
    frame.result = expected.with(wanted ? wanted->result : errorType);

  SmallVector<const Type *> paramTypes;
  for (auto [i, param] : llvm::enumerate(expr->params))
    paramTypes.push_back(getLambdaParamType(param, wanted   ? wanted->params[i]
                                                   : isLost ? errorType
                                                            : nullptr));
  SmallVector<const Pattern *> params;
  for (auto [param, type] : llvm::zip_equal(expr->params, paramTypes))
    params.push_back(checkPattern(param.pattern, type, scope));

  const Expr *body = checkAlternative(expr->body, frame.result, frame.returned);
  // A function's result does not widen later, so it does so here.
  const Type *result = frame.returned;
  if (wanted && unifier.convert(result, wanted->result))
    result = wanted->result;

  auto *lambda = make<LambdaExpr>(
      expr->range,
      isLost ? errorType : types.getFunction(paramTypes, result, frame.doesIo));
  lambda->id = lambdaCount++;
  lambda->params = program.arena.copy(params);
  lambda->body = body;
  lambda->captures = program.arena.copy(frame.captures.getArrayRef());
  lambda->names = program.arena.copy(frame.names.getArrayRef());
  item->frames.pop_back();
  return lambda;
}

const Expr *LocalChecker::checkReturn(const syntax::ReturnExpr *expr) {
  auto *result =
      make<ReturnExpr>(expr->range, unifier.makeUnknown(expr->range, true));
  Frame &frame = item->frames.back();
  if (expr->value)
    result->value = checkAlternative(expr->value, frame.result, frame.returned);
  else if (!frame.result.isRequired)
    joinInto(frame.returned, unitType, expr->range);
  else if (!unifier.convert(unitType, frame.result.type))
    reportMismatch(expr->range, frame.result.type, unitType);
  return result;
}

const Expr *LocalChecker::checkLet(const syntax::LetExpr *expr) {
  auto *let = make<LetExpr>(expr->range, unitType);
  unsigned firstUnknown = unifier.getUnknownCount();
  size_t errorsBefore = errorCount;
  const Type *type =
      expr->type ? resolveType(expr->type, Layer::Local) : nullptr;
  let->value = check(expr->value, {type, type != nullptr});
  if (!type)
    type = fixType(let->value->type, firstUnknown, errorsBefore,
                   expr->pattern->name, expr->value->range);
  let->pattern = checkLetPattern(expr, type);
  return let;
}

const Expr *LocalChecker::checkAssign(const syntax::AssignExpr *expr) {
  const syntax::Expr *root = expr->place;
  while (!isa<syntax::NameExpr>(root))
    root = isa<syntax::IndexExpr>(root) ? cast<syntax::IndexExpr>(root)->base
                                        : cast<syntax::FieldExpr>(root)->base;
  auto *assign = make<AssignExpr>(expr->range, unitType);
  assign->op = expr->op;
  assign->place =
      resolveAssigned(cast<syntax::NameExpr>(root)->name, expr->range)
          ? check(expr->place)
          : makeError(expr->place->range);

  const auto *element = dyn_cast<IndexExpr>(assign->place);
  if (element && unifier.resolve(element->base->type) == stringType)
    report(Diag::AssignToByte, element->range)
        .hint("build a new string with `slice`, `++` or `fromBytes`");

  if (!expr->op) {
    assign->value = check(expr->value, assign->place->type);
    return assign;
  }
  assign->value = check(expr->value, Expectation::hint(assign->place->type));
  checkOperands(*expr->op, expr->operatorRange, assign->place, assign->value);
  return assign;
}

const Expr *LocalChecker::checkWhile(const syntax::WhileExpr *expr) {
  auto *loop = make<WhileExpr>(expr->range, unitType);
  loop->condition = check(expr->condition, boolType);
  loop->body = check(expr->body, unitType);
  return loop;
}

const Type *LocalChecker::getElementType(const Type *array, SourceRange range) {
  array = requireKnown(array, range);
  if (isa<ArrayType>(array))
    return cast<ArrayType>(array)->element;
  reportShape(range, "an array or a range", array);
  return errorType;
}

const Expr *LocalChecker::checkFor(const syntax::ForExpr *expr) {
  auto *loop = make<ForExpr>(expr->range, unitType);
  const Type *element = intType;
  if (expr->limit) {
    loop->source = check(expr->source, intType);
    loop->limit = check(expr->limit, intType);
  } else {
    unsigned firstUnknown = unifier.getUnknownCount();
    size_t errorsBefore = errorCount;
    loop->source = check(expr->source);
    element = getElementType(fixType(loop->source->type, firstUnknown,
                                     errorsBefore, {}, expr->source->range),
                             expr->source->range);
  }
  ScopeGuard scope(*this);
  loop->pattern = checkPattern(expr->pattern, element, scope);
  loop->body = check(expr->body, unitType);
  return loop;
}
