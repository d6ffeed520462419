// Empties the messages that nobody reads, and erases what only built them.

#include "Sends.h"
#include "lamfork/Dialect/Chor/Transforms/Passes.h"
#include "lamfork/Dialect/Computation.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"

namespace lamfork::chor {
#define GEN_PASS_DEF_DROPUNREADPAYLOADS
#include "lamfork/Dialect/Chor/Transforms/Passes.h.inc"
} // namespace lamfork::chor

using namespace mlir;
using namespace lamfork;
using namespace lamfork::chor;

/// Local code that calls deeper than this is kept.
constexpr unsigned maxCallDepth = 32;

namespace {

/// Finds the local code that must end, cannot fail and does no io.
class Harmlessness {
public:
  bool isHarmless(Region &region, unsigned depth = 0);

private:
  bool isHarmless(Operation *op, unsigned depth);

  SymbolTableCollection symbols;
  DenseMap<Operation *, bool> functions;
};

} // namespace

bool Harmlessness::isHarmless(Region &region, unsigned depth) {
  DenseSet<Block *> earlier;
  for (Block &block : region) {
    earlier.insert(&block);
    auto goesBack = [&](Block *next) { return earlier.contains(next); };
    if (llvm::any_of(block.getSuccessors(), goesBack) ||
        !llvm::all_of(block,
                      [&](Operation &op) { return isHarmless(&op, depth); }))
      return false;
  }
  return !region.empty();
}

bool Harmlessness::isHarmless(Operation *op, unsigned depth) {
  auto call = dyn_cast<lam::CallOp>(op);
  if (!call)
    return isa<lam::LambdaOp>(op) ||
           (op->getNumRegions() == 0 && onlyMakesValues(op));
  auto callee =
      symbols.lookupNearestSymbolFrom<func::FuncOp>(op, call.getCalleeAttr());
  // A function that is met again while it is looked at is recursive.
  if (functions.try_emplace(callee, false).second && depth < maxCallDepth) {
    bool verdict = isHarmless(callee.getBody(), depth + 1);
    functions[callee] = verdict;
  }
  return functions[callee];
}

/// Whether `user` runs only at those who hold the value without the message.
static bool needsNoMessage(Operation *user, SetAttr holders) {
  if (!isa<LocalOp, NarrowOp>(user) || !isa<AtType>(user->getResultTypes()[0]))
    return false;
  return holders.unite(getOwners(user->getResultTypes()[0])) == holders;
}

/// Erases the ops that only make unused values from `value`.
static void eraseUnusedUsers(Value value) {
  SetVector<Operation *> users(llvm::from_range, value.getUsers());
  for (Operation *user : users)
    if (isPlainValue(user) && user->use_empty())
      user->erase();
}

namespace {

class DropUnreadPayloadsPass
    : public chor::impl::DropUnreadPayloadsBase<DropUnreadPayloadsPass> {
public:
  using Base::Base;

  void runOnOperation() override {
    Harmlessness harmlessness;
    SmallVector<SendOp> sends = findChangeableSends(getOperation());
    // Backwards, as a payload may be needed only to build a later one.
    for (SendOp send : llvm::reverse(sends)) {
      TypedValue<AtType> payload = send.getValue();
      SetAttr holders = payload.getType().getHolders();
      if (lam::isUnit(payload.getType().getLocalType()))
        continue;
      eraseUnusedUsers(send);
      if (!llvm::all_of(send->getUsers(), [&](Operation *user) {
            return needsNoMessage(user, holders);
          }))
        continue;
      send.getResult().replaceAllUsesWith(payload);
      dropPayload(send);
      bool isUnbuilt = eraseIfUnused(payload.getDefiningOp(), harmlessness);
      if (remarks)
        remarkAt(send, Twine("no recipient reads this value, so it is not ") +
                           (isUnbuilt ? "built or sent" : "sent"));
    }
  }

private:
  /// Also erases what only `root` used. Says whether `root` is gone.
  static bool eraseIfUnused(Operation *root, Harmlessness &harmlessness) {
    auto canGo = [&](Operation *op) {
      if (!op || !op->use_empty())
        return false;
      auto local = dyn_cast<LocalOp>(op);
      return isPlainValue(op) ||
             (local && !local.getIo() &&
              knowsBranchesAround(op, local.getType().getHolders()) &&
              harmlessness.isHarmless(local.getRegion()));
    };
    if (!canGo(root))
      return false;
    for (SmallVector<Operation *> unused{root}; !unused.empty();) {
      Operation *op = unused.pop_back_val();
      SetVector<Operation *> sources;
      for (Value operand : op->getOperands())
        sources.insert(operand.getDefiningOp());
      op->erase();
      llvm::copy_if(sources, std::back_inserter(unused), canGo);
    }
    return true;
  }
};

} // namespace
