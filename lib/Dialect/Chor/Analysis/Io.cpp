// Spreads io from each step to the calls that can reach it.

#include "lamfork/Dialect/Chor/Analysis/Io.h"

using namespace mlir;
using namespace lamfork::chor;

IoAnalysis::IoAnalysis(ModuleOp module) {
  SmallVector<Operation *> pending, closureCalls;
  for (FuncOp choreography : module.getOps<FuncOp>())
    forEachBodyOp(choreography, [&](BodyOpInterface op) {
      if (op.mayDoIo())
        pending.push_back(op);
      if (auto call = dyn_cast<CallOp>(*op))
        calls[call.getCallee()].push_back(op);
      else if (isa<ApplyOp>(*op))
        closureCalls.push_back(op);
    });

  while (!pending.empty()) {
    Operation *op = pending.pop_back_val();
    if (!found.insert(op).second)
      continue;
    if (auto choreography = dyn_cast<FuncOp>(op)) {
      llvm::append_range(pending, calls.lookup(choreography.getSymName()));
    } else if (isa<LambdaOp>(op)) {
      llvm::append_range(pending, std::exchange(closureCalls, {}));
    } else {
      do
        op = op->getParentOp();
      while (!isa<FuncOp, LambdaOp>(op));
      pending.push_back(op);
    }
  }
}
