// Turns the send of a closure to a new thread into its inheritance.

#include "Sends.h"
#include "lamfork/Dialect/Chor/Transforms/Passes.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"

namespace lamfork::chor {
#define GEN_PASS_DEF_INHERITCLOSURES
#include "lamfork/Dialect/Chor/Transforms/Passes.h.inc"
} // namespace lamfork::chor

using namespace mlir;
using namespace lamfork;
using namespace lamfork::chor;

static bool isFromBefore(ForkOp fork, Value value) {
  return !fork.getRegion().isAncestor(value.getParentRegion());
}

/// Whether the computation only writes a lambda, from what its parent has
/// before the fork, and so can run there instead.
static bool canRunBefore(ForkOp fork, LocalOp local) {
  return !local.getIo() &&
         local.getType().getHolders() == SetAttr::of(fork.getParentAttr()) &&
         local.getRegion().hasOneBlock() &&
         llvm::all_of(local.getRegion().front(),
                      [](Operation &op) {
                        return isa<lam::LambdaOp>(op) ||
                               (op.getNumRegions() == 0 && isPure(&op));
                      }) &&
         llvm::all_of(local.getInputs(),
                      [&](Value input) { return isFromBefore(fork, input); });
}

/// The fork whose thread is sent the closure by its parent, or null. The send
/// must not depend on a branch inside the fork.
static ForkOp findInheritor(SendOp send) {
  ArrayRef<StringAttr> recipients = send.getRecipients().getNames();
  if (!isa<lam::FnType>(send.getType().getLocalType()) ||
      recipients.size() != 1)
    return {};
  for (Operation *op = send->getParentOp(); isa<ForkOp, BindOp>(op);
       op = op->getParentOp())
    if (auto fork = dyn_cast<ForkOp>(op);
        fork && fork.getThreadAttr() == recipients.front())
      return fork.getParentAttr() == send.getSenderAttr() ? fork : nullptr;
  return {};
}

namespace {

struct InheritClosuresPass
    : chor::impl::InheritClosuresBase<InheritClosuresPass> {
  using Base::Base;

  void runOnOperation() override {
    // Two receipts differ to the merge, and two inheritances would not.
    DenseSet<std::pair<Operation *, Value>> inherited;
    for (SendOp send : findChangeableSends(getOperation())) {
      ForkOp fork = findInheritor(send);
      if (!fork)
        continue;
      Value closure = send.getValue();
      if (!isFromBefore(fork, closure)) {
        auto local = closure.getDefiningOp<LocalOp>();
        if (!local || !canRunBefore(fork, local))
          continue;
        local->moveBefore(fork);
      }
      if (!inherited.insert({fork, closure}).second)
        continue;

      OpBuilder builder(send);
      send.getResult().replaceAllUsesWith(InheritOp::create(
          builder, send.getLoc(), closure, fork.getThreadAttr()));
      dropPayload(send);
      if (remarks)
        remarkAt(send, "`" + getSourceName(fork.getThreadAttr()) +
                           "` starts with this closure, so it is not sent");
    }
  }
};

} // namespace
