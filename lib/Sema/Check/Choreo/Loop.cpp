// Checks the loops of choreographies.

#include "Check/Choreo/Loop.h"

#include "Check/Choreo/Expr.h"
#include "Check/Choreo/Narrow.h"
#include "Check/Choreo/Notify.h"
#include "Check/Inference.h"
#include "Check/Local/Loop.h"
#include "Check/Order.h"
#include "Check/Pattern.h"

using namespace lamfork;
using namespace lamfork::sema;

const ChoreoExpr *sema::checkChoreoWhile(Context &ctx,
                                         const syntax::WhileExpr *expr) {
  auto *loop = make<WhileChoreo>(ctx, expr->range, ctx.unitType);
  BranchStart start = openBranch(ctx);
  loop->condition = checkLocatedAs(ctx, expr->condition, ctx.boolType);
  loop->body = checkChoreo(ctx, expr->body, Expectation::require(ctx.unitType));
  closeBranch(ctx, loop, expr->head, loop->condition, start);
  return loop;
}

/// Checks what a `for` walks, and returns the type of its variable.
static const Type *checkLoopSource(Context &ctx, const syntax::ForExpr *expr,
                                   ForChoreo *loop) {
  if (!expr->limit) {
    unsigned firstUnknown = ctx.unifier.getUnknownCount();
    size_t errorsBefore = ctx.errorCount;
    auto [source, type] = checkLocated(ctx, expr->source);
    loop->source = source;
    if (!type)
      return ctx.errorType;
    const Type *array = fixType(ctx, type->local, firstUnknown, errorsBefore,
                                {}, source->range);
    return ctx.types.getLocated(getElementType(ctx, array, source->range),
                                type->holders);
  }

  // The end that is checked first decides the type.
  const syntax::Expr *ends[] = {expr->source, expr->limit};
  const ChoreoExpr *checked[2] = {};
  SmallVector<size_t> order = orderAlternatives(ctx, ends);
  auto [first, located] = checkLocated(ctx, ends[order[0]]);
  const Type *counter =
      located && isInteger(located->local->kind) ? located->local : ctx.intType;
  checked[order[0]] = requireLocatedAs(ctx, first, located, counter);
  checked[order[1]] = checkLocatedAs(ctx, ends[order[1]], counter);
  auto [low, high] = checked;
  const Type *type = ctx.errorType;
  if (!low->type->hasError && !high->type->hasError) {
    LocationSet lows = ctx.types.getOwners(low->type);
    LocationSet highs = ctx.types.getOwners(high->type);
    type = ctx.types.getLocated(counter, ctx.types.intersect(lows, highs));
  }
  loop->source = makeNarrow(ctx, low, type);
  loop->limit = makeNarrow(ctx, high, type);
  return type;
}

const ChoreoExpr *sema::checkChoreoFor(Context &ctx,
                                       const syntax::ForExpr *expr) {
  auto *loop = make<ForChoreo>(ctx, expr->range, ctx.unitType);
  const Type *element = checkLoopSource(ctx, expr, loop);
  BranchStart start = openBranch(ctx);
  {
    ScopeGuard scope(ctx);
    loop->pattern = checkPattern(ctx, expr->pattern, element, scope);
    loop->body =
        checkChoreo(ctx, expr->body, Expectation::require(ctx.unitType));
  }
  closeBranch(ctx, loop, expr->head, loop->source, start);
  return loop;
}
