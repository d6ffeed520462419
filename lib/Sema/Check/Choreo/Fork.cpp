// Checks forks.

#include "Check/Choreo/Fork.h"

#include "Check/Choreo/Compute.h"
#include "Check/Choreo/Expr.h"
#include "Check/Choreo/Send.h"
#include "Check/Choreo/Team.h"
#include "Check/Inference.h"
#include "Check/Names.h"
#include "Check/Sets.h"

using namespace lamfork;
using namespace lamfork::sema;

const ChoreoExpr *sema::checkFork(Context &ctx, const syntax::ForkExpr *expr) {
  const Binder *parent =
      resolveLocation(ctx, expr->parent, "a thread's parent");
  std::optional<LocationSet> told = LocationSet();
  if (expr->told)
    told = resolveFiniteSet(ctx, expr->told, "the recipients");
  if (!parent || !told) {
    declare(ctx, Namespace::Values, expr->thread, Symbol());
    return makeChoreoError(ctx, expr->range);
  }
  LocationSet knowers = ctx.types.getSet(parent);
  const ChoreoExpr *count = nullptr;
  if (expr->count)
    count = checkCompute(
        ctx, expr->count->range, {expr->parent.range, expr->parent},
        expr->count,
        Expectation::require(ctx.types.getLocated(ctx.intType, knowers)));
  if (takeStep(ctx, knowers, expr->call, "fork"))
    checkMessage(ctx, parent, *told, expr->call);

  Binder *thread =
      ctx.types.makeBinder(count ? Binder::Kind::Group : Binder::Kind::Thread,
                           expr->thread.text, expr->thread.range);
  ctx.item->presence.addThread(thread, parent, ctx.types.unite(knowers, *told));
  ctx.item->bindings[thread] = expr;
  declare(ctx, thread);

  auto *fork = make<ForkChoreo>(ctx, expr->range, ctx.unitType);
  fork->thread = thread;
  fork->parent = parent;
  fork->count = count;
  fork->told = *told;
  return fork;
}
