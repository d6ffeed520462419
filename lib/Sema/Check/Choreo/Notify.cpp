// Finds who takes part in a branch or a loop, and checks its `notify`.

#include "Check/Choreo/Notify.h"

#include "Check/Choreo/Send.h"
#include "Check/Sets.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

BranchStart sema::openBranch(Context &ctx) {
  return {ctx.item->steps.size(), ctx.item->assigned.size(),
          ctx.item->variableCount, ctx.types.getBinderCount()};
}

/// Those who take the `steps`, by the names that they have outside the branch.
/// A thread of the branch has none, and its `let loc` name is its candidates.
static LocationSet nameOutside(ArrayRef<LocationSet> steps, unsigned firstId,
                               TypeContext &types) {
  llvm::SmallSetVector<const Binder *, 8> names;
  for (LocationSet step : steps) {
    if (step.isAll())
      return step;
    names.insert_range(step.getNames());
  }
  SmallVector<const Binder *> outer;
  for (size_t i = 0; i < names.size(); ++i) {
    if (const Binder *name = names[i]; name->id < firstId)
      outer.push_back(name);
    else
      names.insert_range(name->bound.getNames());
  }
  return types.getSet(outer);
}

/// What `notify all` comes to.
static LocationSet findInvolved(Context &ctx, const BranchChoreo *branch,
                                LocationSet steps) {
  LocationSet involved =
      ctx.types.unite(steps, ctx.types.getOwners(branch->type));
  for (const Variable *variable : branch->assigned)
    involved = ctx.types.unite(involved, ctx.types.getOwners(variable->type));
  if (involved.isAll())
    involved = ctx.types.getSet(
        ctx.item->presence.getNamedPresent(ctx.program.locations));
  return ctx.types.filter(involved, [&](const Binder *name) {
    return name->kind != Binder::Kind::AnySetParam &&
           !isInside(name, branch->holders) &&
           ctx.item->presence.isPresent(name);
  });
}

void sema::closeBranch(Context &ctx, BranchChoreo *branch,
                       const syntax::BranchHead &head,
                       const ChoreoExpr *condition, const BranchStart &start) {
  assert(start.steps <= ctx.item->steps.size() &&
         start.assigned <= ctx.item->assigned.size() && "branches nest");
  // Each log shrinks to a summary, which keeps nested branches linear.
  LocationSet steps =
      nameOutside(ArrayRef(ctx.item->steps).drop_front(start.steps),
                  start.firstBinder, ctx.types);
  ctx.item->steps.resize(start.steps);
  ctx.item->steps.push_back(steps);
  llvm::SmallSetVector<const Variable *, 8> assigned;
  for (const Variable *variable :
       llvm::drop_begin(ctx.item->assigned, start.assigned))
    if (variable->index < start.firstVariable)
      assigned.insert(variable);
  ctx.item->assigned.resize(start.assigned);
  llvm::append_range(ctx.item->assigned, assigned);

  branch->assigned = ctx.program.arena.copy(assigned.getArrayRef());
  branch->keywordRange = head.keyword;
  branch->notifyRange = head.notified ? head.notified.range : head.notify;
  bool isHeld = isa<LocatedType, NominalType>(condition->type);
  branch->holders = ctx.types.getOwners(condition->type);
  if (!head.notified)
    return;

  std::optional<LocationSet> notified =
      head.notified.isAll
          ? findInvolved(ctx, branch, steps)
          : resolveFiniteSet(ctx, head.notified, "the recipients");
  if (!isHeld || !notified)
    return;
  branch->notified = *notified;
  branch->notifier = resolveSender(ctx, condition, branch->holders, head.from,
                                   head.notify, head.notified.range.after());
  if (branch->notifier)
    checkMessage(ctx, branch->notifier, *notified, head.notify);
}
