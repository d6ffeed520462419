// Joins a run of sends into one message, at the place of the last.

#include "Sends.h"
#include "lamfork/Dialect/Chor/Transforms/Passes.h"

namespace lamfork::chor {
#define GEN_PASS_DEF_JOINSENDS
#include "lamfork/Dialect/Chor/Transforms/Passes.h.inc"
} // namespace lamfork::chor

using namespace mlir;
using namespace lamfork;
using namespace lamfork::chor;

/// The first value waits for the last, so a run is kept short.
constexpr size_t maxJoined = 8;

namespace {

/// Sends that can be joined, and what must change with them.
struct Run {
  SmallVector<SendOp> sends;
  /// The ops between them that make values of what was sent.
  SmallVector<Operation *> dependents;
  /// The sender's own uses, between them, of what was sent.
  SmallVector<OpOperand *> ownUses;
};

} // namespace

/// The recipients have no step between the sends of a run, so they lose nothing
/// by waiting for the last.
static Run findRun(SendOp first, SymbolTableCollection &symbols) {
  Run run{{first}, {}, {}}, candidate = run;
  SmallPtrSet<Operation *, 16> delayed{first};
  auto isDelayed = [&](Value value) {
    return delayed.contains(value.getDefiningOp());
  };
  for (Operation *op = first->getNextNode(); run.sends.size() < maxJoined;
       op = op->getNextNode()) {
    bool depends = llvm::any_of(op->getOperands(), isDelayed);
    if (auto send = dyn_cast<SendOp>(op)) {
      if (depends || send.getSenderAttr() != first.getSenderAttr() ||
          send.getRecipients() != first.getRecipients())
        break;
      delayed.insert(send);
      candidate.sends.push_back(send);
      run = candidate;
      continue;
    }
    if (isPlainValue(op)) {
      if (depends) {
        delayed.insert(op);
        candidate.dependents.push_back(op);
      }
      continue;
    }
    if (!isa<LocalOp, CallOp, ApplyOp>(op) ||
        cast<BodyOpInterface>(op).getActors(symbols) !=
            SetAttr::of(first.getSenderAttr()))
      break;
    for (OpOperand &operand : op->getOpOperands()) {
      if (!isDelayed(operand.get()))
        continue;
      if (!isa<LocalOp>(op) || !operand.get().getDefiningOp<SendOp>())
        return run;
      candidate.ownUses.push_back(&operand);
    }
  }
  return run;
}

static JoinedSendOp join(const Run &run) {
  for (OpOperand *use : run.ownUses)
    use->set(use->get().getDefiningOp<SendOp>().getValue());

  SendOp last = run.sends.back();
  OpBuilder builder(last);
  SmallVector<Value> values = llvm::map_to_vector(
      run.sends, [](SendOp send) -> Value { return send.getValue(); });
  auto joined =
      JoinedSendOp::create(builder, last.getLoc(), values, last.getSenderAttr(),
                           last.getRecipients());
  for (Operation *dependent : run.dependents)
    dependent->moveBefore(last);
  for (auto [send, result] : llvm::zip_equal(run.sends, joined.getResults())) {
    send->replaceAllUsesWith(ValueRange(result));
    send->erase();
  }
  return joined;
}

namespace {

struct JoinSendsPass : chor::impl::JoinSendsBase<JoinSendsPass> {
  using Base::Base;

  void runOnOperation() override {
    SymbolTableCollection symbols;
    SmallVector<SendOp> sends = findChangeableSends(getOperation());
    // A run is consecutive among them, as no other send can be inside it.
    for (size_t index = 0; index < sends.size();) {
      Run run = findRun(sends[index], symbols);
      assert(llvm::equal(run.sends,
                         ArrayRef(sends).slice(index, run.sends.size())));
      index += run.sends.size();
      if (run.sends.size() == 1)
        continue;
      JoinedSendOp joined = join(run);
      if (remarks)
        remarkAt(joined, Twine(joined.getNumResults()) +
                             " sends are joined into one message here");
    }
  }
};

} // namespace
