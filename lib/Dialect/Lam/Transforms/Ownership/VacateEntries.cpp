// Makes a map let go of a value before that is updated and inserted again.

#include "VacateEntries.h"

#include "lamfork/Dialect/Lam/Analysis/HeldArrays.h"
#include "lamfork/Dialect/Lam/Utils/ControlFlow.h"

#include "mlir/IR/IRMapping.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;

/// The ops that may update a part of `container` on its way into `value`.
static SmallVector<Operation *> findUpdatesBetween(Value container,
                                                   Value value) {
  static constexpr size_t maxValues = 128;
  SmallVector<Operation *> updates;
  SetVector<Value> sources;
  sources.insert(value);
  for (size_t next = 0; next < std::min(sources.size(), maxValues); ++next) {
    Value source = sources[next];
    if (source == container || source.getType().isIntOrFloat())
      continue;
    if (auto argument = dyn_cast<BlockArgument>(source)) {
      for (BlockOperand &edge : argument.getOwner()->getUses())
        sources.insert(getIncoming(argument, edge));
      continue;
    }
    Operation *op = source.getDefiningOp();
    sources.insert_range(op->getOperands());
    if (isa<ApplyOp, ArrayAppendOp, ArrayPushOp, ArraySetOp, ArraySplitOp,
            ArrayTakeOp, CallOp>(op))
      updates.push_back(op);
  }
  if (!sources.contains(container))
    updates.clear();
  return updates;
}

void lam::vacateEntry(CallOp call, SymbolTable &symbols,
                      const DominanceInfo &dominance,
                      const PostDominanceInfo &postDominance) {
  if (!symbols.lookup(call.getCalleeAttr().getAttr())
           ->hasAttr(LamDialect::overwritesAttrName))
    return;
  // The place of an error comes first or last.
  OperandRange args = call.getArgs();
  unsigned first = !args.empty() && isa<SiteType>(args.front().getType());
  if (args.size() < first + 3 || args[first].getType() != call.getType())
    return;
  Value container = args[first], key = args[first + 1],
        stored = args[first + 2];
  if (getHeldArrays(stored.getType(), symbols).empty())
    return;
  auto readers = llvm::filter_to_vector(
      container.getUsers(), [&](Operation *user) { return user != call; });

  Operation *best = nullptr;
  for (Operation *point : findUpdatesBetween(container, stored)) {
    Block *common = dominance.findNearestCommonDominator(point->getBlock(),
                                                         call->getBlock());
    if (common != point->getBlock())
      point = common->getTerminator();
    // A shared container must not be copied where it would not have been.
    if (dominance.properlyDominates(point, best ? best : call) &&
        postDominance.postDominates(call, point) &&
        dominance.properlyDominates(container, point) &&
        dominance.properlyDominates(key, point) &&
        !isUsedFrom(point, container, readers))
      best = point;
  }
  if (!best)
    return;

  OpBuilder builder(best);
  IRMapping early;
  for (Value arg : args)
    if (auto site = arg.getDefiningOp<SiteOp>())
      builder.clone(*site, early);
  Value absent = AbsentOp::create(builder, call.getLoc(), stored.getType());
  Operation *vacating = builder.clone(*call, early);
  vacating->setOperand(first + 2, absent);
  call->setOperand(first, vacating->getResult(0));
}
