// Checks the local `if` and `match`.

#include "Check/Local/Branch.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Expr.h"
#include "Check/Order.h"
#include "Check/Pattern.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/SmallVectorExtras.h"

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
  auto *result = make<IfExpr>(ctx, expr->range, ctx.unitType);
  result->condition = check(ctx, expr->condition, ctx.boolType);
  SmallVector<const syntax::Expr *, 2> branches{expr->thenBranch};
  if (expr->elseBranch)
    branches.push_back(expr->elseBranch);
  else
    expected = Expectation::require(checkMissingElse(ctx, expr, expected));
  const Type *type = checkAlternatives(
      ctx, branches, expected, [&](size_t i, Expectation wanted) {
        return (i == 0 ? result->thenBranch : result->elseBranch) =
                   check(ctx, branches[i], wanted);
      });
  setType(ctx, result->type, type, expr->range);
  return result;
}

const Expr *sema::checkMatch(Context &ctx, const syntax::MatchExpr *expr,
                             Expectation expected) {
  const Expr *scrutinee = check(ctx, expr->scrutinee);
  SmallVector<MatchExpr::Arm> arms(expr->arms.size());
  SmallVector<const Pattern *> patterns(arms.size());
  auto bodies =
      llvm::map_to_vector(expr->arms, [](const auto &arm) { return arm.body; });
  const Type *type = checkAlternatives(
      ctx, bodies, expected, [&](size_t i, Expectation wanted) {
        ScopeGuard scope(ctx);
        patterns[i] =
            checkPattern(ctx, expr->arms[i].pattern, scrutinee->type, scope);
        arms[i] = {patterns[i], check(ctx, bodies[i], wanted)};
        return arms[i].body;
      });
  checkArmsCover(ctx, patterns, scrutinee->type, expr);

  auto *match =
      make<MatchExpr>(ctx, expr->range,
                      type ? type : ctx.unifier.makeUnknown(expr->range, true));
  match->scrutinee = scrutinee;
  match->arms = ctx.program.arena.copy(arms);
  return match;
}

const Type *sema::checkAlternatives(
    Context &ctx, ArrayRef<const syntax::Expr *> exprs, Expectation expected,
    llvm::function_ref<const Expr *(size_t, Expectation)> checkOne) {
  if (expected.isRequired) {
    for (size_t i : llvm::seq(exprs.size()))
      checkOne(i, expected);
    return exprs.empty() ? nullptr : expected.type;
  }

  SmallVector<const Expr *> results(exprs.size());
  const Type *known = nullptr;
  for (size_t i : orderAlternatives(ctx, exprs)) {
    const Type *hint = expected.type;
    bool isOpen = !hint || isa<UnknownType>(ctx.unifier.resolve(hint));
    if (known && (isOpen || (getLiteralType(ctx, exprs[i]) &&
                             isNumber(ctx.unifier.resolve(known)))))
      hint = known;
    else if (isOpen && i > 0)
      hint = makeLiteralHint(ctx, getLiteralType(ctx, exprs.front()),
                             exprs[i]->range);
    results[i] = checkOne(i, Expectation::hint(hint));
    known =
        known ? ctx.unifier.join(known, results[i]->type) : results[i]->type;
    known = known ? known : ctx.errorType;
  }
  // In the order of the source, an error is where the reader expects it.
  const Type *joined = nullptr;
  for (const Expr *result : results)
    joinInto(ctx, joined, result->type, getValueRange(result));
  return joined;
}
