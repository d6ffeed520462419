// Finds the threads that may do io, by spreading that fact from each `io`
// computation to whatever can run it.

#include "lamfork/Dialect/Net/IR/NetOps.h"
#include "lamfork/Dialect/Net/Transforms/Passes.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"

namespace lamfork::net {
#define GEN_PASS_DEF_PINTHREADS
#include "lamfork/Dialect/Net/Transforms/Passes.h.inc"
} // namespace lamfork::net

using namespace mlir;
using namespace lamfork;

namespace {

struct PinThreadsPass : net::impl::PinThreadsBase<PinThreadsPass> {
  void runOnOperation() override {
    SmallVector<Operation *> doIo, closureCalls;
    DenseMap<StringRef, SmallVector<Operation *>> callsOf;
    getOperation().walk<WalkOrder::PreOrder>([&](Operation *op) {
      if (auto compute = dyn_cast<net::ComputeOp>(op)) {
        if (compute.getIo())
          doIo.push_back(op);
        return WalkResult::skip();
      }
      if (auto call = dyn_cast<lam::CallOp>(op))
        callsOf[call.getCallee()].push_back(op);
      else if (isa<lam::ApplyOp>(op))
        closureCalls.push_back(op);
      return WalkResult::advance();
    });

    DenseSet<Operation *> seen;
    while (!doIo.empty()) {
      Operation *op = doIo.pop_back_val();
      if (!seen.insert(op).second)
        continue;
      if (auto fork = dyn_cast<net::ForkOp>(op))
        fork.setPinned(true);
      if (auto function = dyn_cast<func::FuncOp>(op))
        llvm::append_range(doIo, callsOf.lookup(function.getSymName()));
      else if (isa<lam::LambdaOp>(op))
        // Any call of a closure might be a call of this one.
        llvm::append_range(doIo, std::exchange(closureCalls, {}));
      else if (op != getOperation())
        doIo.push_back(op->getParentOp());
    }
  }
};

} // namespace
