// Finds the threads that may do io, by spreading that fact from each `io`
// computation to whatever can run it. Of the rest, it marks those of pools.

#include "lamfork/Dialect/Net/IR/NetOps.h"
#include "lamfork/Dialect/Net/Transforms/Passes.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "llvm/ADT/TypeSwitch.h"

namespace lamfork::net {
#define GEN_PASS_DEF_PINTHREADS
#include "lamfork/Dialect/Net/Transforms/Passes.h.inc"
} // namespace lamfork::net

using namespace mlir;
using namespace lamfork;

namespace {

/// Who may call each function and closure, outside local code.
class Callers {
public:
  void add(lam::CallOp call) { calls[call.getCallee()].push_back(call); }
  void add(lam::ApplyOp apply) { applies.push_back(apply); }
  /// Follows each callee back to its definitions, once all calls are added.
  void traceClosures();

  SmallVector<Operation *> of(func::FuncOp function) const;
  /// A call that has been given once may be left out later.
  SmallVector<Operation *> of(lam::LambdaOp lambda);

private:
  bool trace(lam::ApplyOp apply);

  DenseMap<StringRef, SmallVector<lam::CallOp>> calls;
  SmallVector<lam::ApplyOp> applies;
  DenseMap<Operation *, SmallVector<Operation *>> traced;
  SmallVector<lam::ApplyOp> untraced;
};

} // namespace

/// False if the callee may come out of a value or a branch.
bool Callers::trace(lam::ApplyOp apply) {
  SetVector<Value> sources;
  sources.insert(apply.getCallee());
  for (size_t next = 0; next < sources.size(); ++next) {
    Value source = sources[next];
    auto argument = dyn_cast<BlockArgument>(source);
    Operation *owner =
        argument ? argument.getOwner()->getParentOp() : source.getDefiningOp();
    auto lambda = dyn_cast<lam::LambdaOp>(owner);
    auto function = dyn_cast<func::FuncOp>(owner);
    if (lambda &&
        (!argument || (lambda.getRecursive() && lambda.getSelf() == argument)))
      traced[lambda].push_back(apply);
    else if (function && function.isPrivate() &&
             argument.getOwner()->isEntryBlock())
      for (lam::CallOp call : calls[function.getSymName()])
        sources.insert(call.getArgs()[argument.getArgNumber()]);
    else
      return false;
  }
  return true;
}

void Callers::traceClosures() {
  for (lam::ApplyOp apply : applies)
    if (!trace(apply))
      untraced.push_back(apply);
}

SmallVector<Operation *> Callers::of(func::FuncOp function) const {
  return llvm::to_vector_of<Operation *>(calls.lookup(function.getSymName()));
}

static bool mayBeEqual(Type lhs, Type rhs) {
  auto isOpen = [](Type type) {
    return type.walk([](lam::ParamType) { return WalkResult::interrupt(); })
        .wasInterrupted();
  };
  return lhs == rhs || isOpen(lhs) || isOpen(rhs);
}

SmallVector<Operation *> Callers::of(lam::LambdaOp lambda) {
  SmallVector<Operation *> callers = traced.lookup(lambda);
  llvm::erase_if(untraced, [&](lam::ApplyOp apply) {
    if (!mayBeEqual(apply.getCallee().getType(), lambda.getType()))
      return false;
    callers.push_back(apply);
    return true;
  });
  return callers;
}

/// A fork that may be fused is the first under its test.
static bool mayBeFused(net::ForkOp fork) {
  auto branch = dyn_cast<scf::IfOp>(fork->getParentOp());
  return branch && branch.getCondition().getDefiningOp<net::ShouldForkOp>() &&
         fork->getBlock() == branch.thenBlock() &&
         *branch.thenBlock()->getOps<net::ForkOp>().begin() == fork;
}

static void explain(Operation *fork, Operation *io) {
  auto named = dyn_cast<NameLoc>(fork->getLoc());
  std::string name =
      named ? "`" + named.getName().getValue().split('.').first.str() + "`"
            : "this thread";
  InFlightDiagnostic remark = emitRemark(fork->getLoc());
  remark << name
         << " cannot move to another rank: it, or a thread that it forks, may "
            "do io";
  remark.attachNote(io->getLoc()) << "that happens here";
}

namespace {

struct PinThreadsPass : net::impl::PinThreadsBase<PinThreadsPass> {
  using Base::Base;

  void runOnOperation() override {
    // Each op that may do io, with the computation that is to blame.
    SmallVector<std::pair<Operation *, Operation *>> pending;
    SmallVector<Operation *> forks;
    Callers callers;
    getOperation().walk<WalkOrder::PreOrder>([&](Operation *op) {
      if (auto compute = dyn_cast<net::ComputeOp>(op)) {
        if (compute.getIo())
          pending.emplace_back(op, op);
        return WalkResult::skip();
      }
      if (auto call = dyn_cast<lam::CallOp>(op))
        callers.add(call);
      else if (auto apply = dyn_cast<lam::ApplyOp>(op))
        callers.add(apply);
      else if (isa<net::ForkOp, net::ForkGroupOp>(op))
        forks.push_back(op);
      return WalkResult::advance();
    });
    callers.traceClosures();

    DenseMap<Operation *, Operation *> blamed;
    while (!pending.empty()) {
      auto [op, io] = pending.pop_back_val();
      if (op == getOperation() || !blamed.try_emplace(op, io).second)
        continue;
      SmallVector<Operation *> runners{op->getParentOp()};
      if (auto function = dyn_cast<func::FuncOp>(op))
        runners = callers.of(function);
      else if (auto lambda = dyn_cast<lam::LambdaOp>(op))
        runners = callers.of(lambda);
      for (Operation *runner : runners)
        pending.emplace_back(runner, io);
    }

    // Projection copies a fork for each set of roles.
    DenseSet<Location> explained;
    for (Operation *fork : forks) {
      Operation *io = blamed.lookup(fork);
      if (auto single = dyn_cast<net::ForkOp>(fork); single && !io)
        single.setPooled(!mayBeFused(single));
      if (!io)
        continue;
      TypeSwitch<Operation *>(fork).Case<net::ForkOp, net::ForkGroupOp>(
          [](auto known) { known.setPinned(true); });
      if (remarks && explained.insert(fork->getLoc()).second)
        explain(fork, io);
    }
  }
};

} // namespace
