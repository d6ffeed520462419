// Checks the `if` and `match` of choreographies.

#include "Check/Choreo/Branch.h"

#include "Check/Choreo/Each.h"
#include "Check/Choreo/Expr.h"
#include "Check/Choreo/Narrow.h"
#include "Check/Choreo/Notify.h"
#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Branch.h"
#include "Check/Order.h"
#include "Check/Pattern.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

/// `type` with the holders that `hint` has, where it can be narrowed to them.
static const Type *adoptHolders(const Type *type, const Type *hint,
                                TypeContext &types) {
  if (isa<LocatedType>(type) && isa<LocatedType>(hint)) {
    LocationSet wanted = cast<LocatedType>(hint)->holders;
    if (!wanted.isEmpty() && isInside(wanted, cast<LocatedType>(type)->holders))
      return types.getLocated(stripHolders(type), wanted,
                              cast<LocatedType>(type)->isEach);
  }
  const auto *tuple = dyn_cast<TupleType>(type);
  const auto *hints = dyn_cast<TupleType>(hint);
  if (!tuple || !hints || tuple->elements.size() != hints->elements.size())
    return type;
  SmallVector<const Type *> elements;
  for (auto [a, b] : llvm::zip_equal(tuple->elements, hints->elements))
    elements.push_back(adoptHolders(a, b, types));
  return types.getTuple(elements);
}

/// The part of a branch that gives its value.
static SourceRange getValueRange(const ChoreoExpr *expr) {
  while (isa<BlockChoreo>(expr) && cast<BlockChoreo>(expr)->result)
    expr = cast<BlockChoreo>(expr)->result;
  return expr->range;
}

/// Narrows the branches to one type, and returns it.
static const Type *joinBranches(Context &ctx,
                                ArrayRef<const ChoreoExpr **> branches,
                                Expectation expected) {
  if (expected.isRequired)
    return expected.type;
  const Type *joined = nullptr;
  for (const ChoreoExpr **branch : branches)
    joinInto(ctx, joined, (*branch)->type, getValueRange(*branch));
  if (!joined)
    return ctx.unitType;
  if (expected.type)
    joined =
        adoptHolders(joined, ctx.unifier.resolve(expected.type), ctx.types);
  for (const ChoreoExpr **branch : branches)
    *branch = makeNarrow(ctx, *branch, joined);
  return joined;
}

/// Calls `checkOne` with the position of each branch. A literal gets the local
/// type of a branch that is none.
static void checkBranches(
    Context &ctx, ArrayRef<const syntax::Expr *> branches, Expectation expected,
    llvm::function_ref<const ChoreoExpr *(size_t, Expectation)> checkOne) {
  const Type *number = nullptr;
  for (size_t i : orderAlternatives(ctx, branches)) {
    Expectation wanted = expected;
    if (number && !expected.isRequired && getLiteralType(ctx, branches[i])) {
      const auto *located = getExpected<LocatedType>(ctx, expected);
      wanted.type = ctx.types.getLocated(number, located ? located->holders
                                                         : LocationSet());
    }
    const Type *local =
        stripHolders(ctx.unifier.resolve(checkOne(i, wanted)->type));
    if (!number && isNumber(local))
      number = local;
  }
}

const ChoreoExpr *sema::checkChoreoIf(Context &ctx, const syntax::IfExpr *expr,
                                      Expectation expected) {
  auto *branch = make<IfChoreo>(ctx, expr->range, ctx.unitType);
  branch->condition = checkLocatedAs(ctx, expr->condition, ctx.boolType);
  BranchStart start = openBranch(ctx);
  if (!expr->elseBranch)
    expected = Expectation::require(checkMissingElse(ctx, expr, expected));
  SmallVector<const syntax::Expr *, 2> branches{expr->thenBranch};
  if (expr->elseBranch)
    branches.push_back(expr->elseBranch);
  checkBranches(ctx, branches, expected, [&](size_t i, Expectation wanted) {
    return (i == 0 ? branch->thenBranch : branch->elseBranch) =
               checkChoreo(ctx, branches[i], wanted);
  });
  setType(
      ctx, branch->type,
      joinBranches(ctx, {&branch->thenBranch, &branch->elseBranch}, expected),
      expr->range);
  closeBranch(ctx, branch, expr->head, branch->condition, start);
  return branch;
}

/// The first part of `pattern` that some value does not match, or null.
static const syntax::Pattern *findRefutable(const syntax::Pattern *pattern) {
  if (pattern->kind == syntax::Pattern::Kind::Literal ||
      pattern->kind == syntax::Pattern::Kind::Construct)
    return pattern;
  for (const syntax::Pattern *element : pattern->elements)
    if (const syntax::Pattern *found = findRefutable(element))
      return found;
  return nullptr;
}

/// Only the variant is known to all owners, so an arm can test nothing else.
static bool checkChoreoEnumPattern(Context &ctx,
                                   const syntax::Pattern *pattern) {
  const syntax::Pattern *wrong =
      pattern->kind == syntax::Pattern::Kind::Bind ? pattern : nullptr;
  if (pattern->kind == syntax::Pattern::Kind::Construct)
    for (const syntax::Pattern *field : pattern->elements)
      wrong = wrong ? wrong : findRefutable(field);
  if (wrong)
    report(ctx, Diag::ChoreoEnumPattern, wrong->range)
        .hint(wrong == pattern ? "use `_`, and the value's own name"
                               : "bind the payload, and `match` on it in turn");
  return !wrong;
}

const ChoreoExpr *sema::checkChoreoMatch(Context &ctx,
                                         const syntax::MatchExpr *expr,
                                         Expectation expected) {
  auto *match = make<MatchChoreo>(ctx, expr->range, ctx.unitType);
  match->scrutinee = checkChoreo(ctx, expr->scrutinee);
  const Type *type = match->scrutinee->type;
  if (!isa<LocatedType, NominalType>(type)) {
    reportShape(ctx, expr->scrutinee->range,
                "a value of a type `T@S` or a `choreo enum`", type);
    type = ctx.errorType;
  } else if (const auto *located = dyn_cast<LocatedType>(type);
             located && located->isEach) {
    reportNotShared(ctx, expr->scrutinee->range, located);
    match->scrutinee = makeChoreoError(ctx, expr->scrutinee->range);
    type = ctx.errorType;
  }

  BranchStart start = openBranch(ctx);
  SmallVector<MatchChoreo::Arm> arms(expr->arms.size());
  SmallVector<const Pattern *> patterns(arms.size());
  auto written =
      llvm::map_to_vector(expr->arms, [](const auto &arm) { return arm.body; });
  checkBranches(ctx, written, expected, [&](size_t i, Expectation wanted) {
    const syntax::MatchExpr::Arm &arm = expr->arms[i];
    ScopeGuard scope(ctx);
    bool isAllowed =
        !isa<NominalType>(type) || checkChoreoEnumPattern(ctx, arm.pattern);
    patterns[i] =
        checkPattern(ctx, arm.pattern, isAllowed ? type : ctx.errorType, scope);
    arms[i] = {patterns[i], checkChoreo(ctx, arm.body, wanted)};
    return arms[i].body;
  });
  checkArmsCover(ctx, patterns, type, expr);

  SmallVector<const ChoreoExpr **> bodies;
  for (MatchChoreo::Arm &arm : arms)
    bodies.push_back(&arm.body);
  setType(ctx, match->type, joinBranches(ctx, bodies, expected), expr->range);
  match->arms = ctx.program.arena.copy(arms);
  closeBranch(ctx, match, expr->head, match->scrutinee, start);
  return match;
}
