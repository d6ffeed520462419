// Moves each send down past the work that its recipient can do without it.

#include "Sends.h"
#include "lamfork/Dialect/Chor/Analysis/Fusability.h"
#include "lamfork/Dialect/Chor/Analysis/Io.h"
#include "lamfork/Dialect/Chor/Transforms/Passes.h"
#include "lamfork/Dialect/Lam/IR/LamTypes.h"

namespace lamfork::chor {
#define GEN_PASS_DEF_RECEIVELATE
#include "lamfork/Dialect/Chor/Transforms/Passes.h.inc"
} // namespace lamfork::chor

using namespace mlir;
using namespace lamfork;
using namespace lamfork::chor;

namespace {

/// What may be put before the receipt of a message, in one module.
class Reordering {
public:
  explicit Reordering(ModuleOp module);

  /// Whether no line depends on the message for its order. If one did, it could
  /// be lost when the recipient fails sooner than before.
  bool ordersNoLine(SendOp send);
  /// Whether `op` does no io, and has no steps but those of the recipient and
  /// its helpers. Nobody can then see that it ran though the sender failed.
  bool canPrecede(Operation *op, SendOp send);
  /// Whether `name` is the recipient, or a silent thread that descends from it
  /// and is not the sender.
  bool helps(Operation *op, StringAttr name, SendOp send);
  bool helps(ForkOp fork, SendOp send);

  SymbolTableCollection symbols;

private:
  /// Whether the thread does no io and talks only to its parent, and so do
  /// those that it works with.
  bool isSilent(ForkOp fork);

  Fusability fusability;
  IoAnalysis io;
  DenseMap<Operation *, bool> silent;
  /// For a send of `main`, all who may have done io before it.
  DenseMap<Operation *, SetAttr> earlierIo;
};

/// A send on its way down, with the ops that make values of what it gives.
class Descent {
public:
  Descent(SendOp send, Reordering &reordering)
      : send(send), reordering(reordering) {
    add(send);
  }

  /// The op before which the send is best, or null if it is best where it is.
  Operation *findPlace();
  void moveBefore(Operation *place);

private:
  void add(Operation *op);
  bool isNeededBy(Operation *op) const;
  bool canEnter(Operation *op);
  bool hasWork(Operation *op) const;
  bool recipientGoesOnAt(Operation *place) const;

  SendOp send;
  Reordering &reordering;
  SmallVector<Operation *> moved;
  /// The other ops that use those.
  SmallPtrSet<Operation *, 4> users;
};

} // namespace

static StringAttr getRecipient(SendOp send) {
  return llvm::getSingleElement(send.getRecipients().getNames());
}

Reordering::Reordering(ModuleOp module) : fusability(module), io(module) {
  auto main = module.lookupSymbol<FuncOp>(mainName);
  if (!main || io.isCalled(main))
    return;
  SetAttr doers = SetAttr::get(module.getContext(), {});
  SetAttr declared =
      SetAttr::get(module.getContext(), getDeclaredLocations(module));
  auto notice = [&](BodyOpInterface op) {
    if (!io.mayDoIo(op))
      return;
    // The threads of a callee have no names here, and a name that is not
    // declared may stand for another location in each round of a loop.
    bool isNamed =
        isa<LocalOp>(*op) && declared.unite(op.getActors(symbols)) == declared;
    doers = isNamed ? doers.unite(op.getActors(symbols))
                    : SetAttr::everyone(module.getContext());
  };
  walkBody(main, [&](BodyOpInterface op) {
    if (isa<LambdaOp>(*op))
      return WalkResult::skip();
    if (isa<WhileOp>(*op))
      forEachBodyOp(op, notice);
    notice(op);
    if (isa<SendOp>(*op))
      earlierIo[op] = doers;
    return WalkResult::advance();
  });
}

bool Reordering::isSilent(ForkOp fork) {
  auto [entry, isNew] = silent.try_emplace(fork);
  if (isNew)
    entry->second = !fusability.findHindrance(fork);
  return entry->second;
}

bool Reordering::ordersNoLine(SendOp send) {
  StringAttr recipient = getRecipient(send);
  SetAttr doers = earlierIo.lookup(send);
  if (doers && !doers.isAll() && doers.without(recipient).getNames().empty())
    return true;
  ForkOp fork = findFork(send, send.getSenderAttr());
  return fork && fork.getParentAttr() == recipient && isSilent(fork);
}

bool Reordering::helps(ForkOp fork, SendOp send) {
  return fork.getThreadAttr() != send.getSenderAttr() &&
         helps(fork, fork.getParentAttr(), send) && isSilent(fork);
}

bool Reordering::helps(Operation *op, StringAttr name, SendOp send) {
  if (name == getRecipient(send))
    return true;
  ForkOp fork = findFork(op, name);
  return fork && helps(fork, send);
}

bool Reordering::canPrecede(Operation *op, SendOp send) {
  WalkResult walked = walkBody(op, [&](BodyOpInterface inner) {
    if (isa<LambdaOp>(*inner))
      return WalkResult::skip();
    if (!inner.isStep())
      return WalkResult::advance();
    SetAttr actors = inner.getActors(symbols);
    bool isPrivate = !actors.isAll() && !io.mayDoIo(inner) &&
                     llvm::all_of(actors.getNames(), [&](StringAttr name) {
                       return helps(inner, name, send);
                     });
    return isPrivate ? WalkResult::advance() : WalkResult::interrupt();
  });
  return !walked.wasInterrupted();
}

void Descent::add(Operation *op) {
  moved.push_back(op);
  users.erase(op);
  users.insert_range(op->getUsers());
}

bool Descent::isNeededBy(Operation *op) const {
  return llvm::any_of(users,
                      [&](Operation *user) { return op->isAncestor(user); });
}

/// The region of a binder is the rest of a block of the source.
bool Descent::canEnter(Operation *op) {
  auto fork = dyn_cast<ForkOp>(op);
  return (fork || isa<BindOp>(op)) &&
         llvm::all_of(
             users,
             [&](Operation *user) { return op->isProperAncestor(user); }) &&
         (!fork || reordering.helps(fork, send));
}

/// Whether `op` has a step other than the wait for another message.
bool Descent::hasWork(Operation *op) const {
  WalkResult walked = walkBody(op, [&](BodyOpInterface inner) {
    if (isa<LambdaOp>(*inner))
      return WalkResult::skip();
    auto other = dyn_cast<SendOp>(*inner);
    return inner.isStep() &&
                   (!other || other.getSenderAttr() == getRecipient(send))
               ? WalkResult::interrupt()
               : WalkResult::advance();
  });
  return walked.wasInterrupted();
}

/// Whether the recipient is sure to have something to do from `place` on, so
/// that no call above it is a tail call there.
bool Descent::recipientGoesOnAt(Operation *place) const {
  auto involves = [&](Operation *op) {
    auto bodyOp = cast<BodyOpInterface>(op);
    return bodyOp.isStep() &&
           bodyOp.getActors(reordering.symbols).mentions(getRecipient(send));
  };
  auto isPassedOn = [&](OpOperand &operand) {
    Operation *parent = operand.getOwner()->getParentOp();
    return llvm::is_contained(moved, operand.get().getDefiningOp()) &&
           !lam::isUnit(operand.get().getType()) &&
           (isa<FuncOp, LambdaOp, WhileOp>(parent) ||
            !parent->getResult(operand.getOperandNumber()).use_empty());
  };
  return involves(place) || llvm::any_of(users, [&](Operation *user) {
           if (isa<YieldOp>(user))
             return llvm::any_of(user->getOpOperands(), isPassedOn);
           return involves(user) || getCondition(user);
         });
}

Operation *Descent::findPlace() {
  bool passesWork = false;
  Operation *op = send->getNextNode();
  while (!isa<YieldOp>(op)) {
    if (canEnter(op)) {
      op = &op->getRegion(0).front().front();
      continue;
    }
    bool isNeeded = isNeededBy(op);
    if (isNeeded ? !isPlainValue(op) : !reordering.canPrecede(op, send))
      break;
    if (isNeeded)
      add(op);
    else
      passesWork |= hasWork(op);
    op = op->getNextNode();
  }
  return passesWork && recipientGoesOnAt(op) ? op : nullptr;
}

void Descent::moveBefore(Operation *place) {
  for (Operation *op : moved)
    op->moveBefore(place);
}

namespace {

struct ReceiveLatePass : chor::impl::ReceiveLateBase<ReceiveLatePass> {
  using Base::Base;

  void runOnOperation() override {
    Reordering reordering(getOperation());
    SmallVector<SendOp> sends = findChangeableSends(getOperation());
    // Backwards, so that a send makes way for the one before it.
    for (SendOp send : llvm::reverse(sends)) {
      if (send.getRecipients().getNames().size() != 1 ||
          getRecipient(send) == send.getSenderAttr() ||
          !reordering.ordersNoLine(send))
        continue;
      Descent descent(send, reordering);
      Operation *place = descent.findPlace();
      if (!place)
        continue;
      descent.moveBefore(place);
      if (remarks)
        remarkAt(send, "`" + getSourceName(getRecipient(send)) +
                           "` receives this later, and works meanwhile");
    }
  }
};

} // namespace
