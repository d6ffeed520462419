// Checks the local `if` and `match`.

#include "Check/Local/Branch.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Expr.h"
#include "Check/Pattern.h"

using namespace lamfork;
using namespace lamfork::sema;

/// The part of a branch that gives its value.
static SourceRange getValueRange(const Expr *expr) {
  while (isa<BlockExpr>(expr) && cast<BlockExpr>(expr)->result)
    expr = cast<BlockExpr>(expr)->result;
  return expr->range;
}

const Expr *sema::checkAlternative(Context &ctx, const syntax::Expr *expr,
                                   Expectation expected, const Type *&joined) {
  if (expected.isRequired) {
    joined = expected.type;
    return check(ctx, expr, expected);
  }
  if (joined &&
      (!expected.type || isa<UnknownType>(ctx.unifier.resolve(expected.type))))
    expected.type = joined;
  const Expr *result = check(ctx, expr, expected);
  joinInto(ctx, joined, result->type, getValueRange(result));
  return result;
}

const Type *sema::checkMissingElse(Context &ctx, const syntax::IfExpr *expr,
                                   Expectation expected) {
  if (!expected.isRequired || ctx.unifier.convert(ctx.unitType, expected.type))
    return ctx.unitType;
  report(ctx, Diag::MissingElse, expr->head.keyword, show(ctx, expected.type));
  return ctx.errorType;
}

const Expr *sema::checkIf(Context &ctx, const syntax::IfExpr *expr,
                          Expectation expected) {
  const Expr *condition = check(ctx, expr->condition, ctx.boolType);
  const Type *type = nullptr;
  if (!expr->elseBranch)
    expected = Expectation::require(checkMissingElse(ctx, expr, expected));
  const Expr *thenBranch =
      checkAlternative(ctx, expr->thenBranch, expected, type);
  const Expr *elseBranch =
      expr->elseBranch ? checkAlternative(ctx, expr->elseBranch, expected, type)
                       : nullptr;
  auto *result = make<IfExpr>(ctx, expr->range, type);
  result->condition = condition;
  result->thenBranch = thenBranch;
  result->elseBranch = elseBranch;
  return result;
}

const Expr *sema::checkMatch(Context &ctx, const syntax::MatchExpr *expr,
                             Expectation expected) {
  const Expr *scrutinee = check(ctx, expr->scrutinee);
  const Type *type = nullptr;
  SmallVector<MatchExpr::Arm> arms;
  SmallVector<const Pattern *> patterns;
  for (const syntax::MatchExpr::Arm &arm : expr->arms) {
    ScopeGuard scope(ctx);
    patterns.push_back(checkPattern(ctx, arm.pattern, scrutinee->type, scope));
    arms.push_back(
        {patterns.back(), checkAlternative(ctx, arm.body, expected, type)});
  }
  checkArmsCover(ctx, patterns, scrutinee->type, expr);
  auto *match =
      make<MatchExpr>(ctx, expr->range,
                      type ? type : ctx.unifier.makeUnknown(expr->range, true));
  match->scrutinee = scrutinee;
  match->arms = ctx.program.arena.copy(arms);
  return match;
}
