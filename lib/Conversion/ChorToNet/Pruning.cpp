// One backward sweep, which sees each op after all of its users.

#include "Pruning.h"
#include "Merge.h"
#include "lamfork/Dialect/Net/IR/NetOps.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/IR/PatternMatch.h"

using namespace mlir;

namespace lamfork::epp {

static Operation *dropUnusedResults(Operation *branch) {
  BitVector unused(branch->getNumResults());
  for (OpResult result : branch->getResults())
    unused[result.getResultNumber()] = result.use_empty();
  if (unused.none())
    return branch;
  for (Region &arm : branch->getRegions())
    arm.front().getTerminator()->eraseOperands(unused);
  return IRRewriter(branch->getContext()).eraseOpResults(branch, unused);
}

/// Says whether the op has to run even if nothing uses its results.
static bool pruneInside(Operation *op) {
  if (isa<net::ComputeOp>(op))
    return isStep(op);
  bool hasWork = false;
  for (Region &region : op->getRegions())
    hasWork |= prune(region);
  if (isa<scf::IfOp, scf::IndexSwitchOp>(op))
    return hasWork;
  return isa<scf::WhileOp>(op) || (!isa<net::SelfOp>(op) && isStep(op));
}

bool prune(Region &region) {
  bool hasWork = false;
  Operation *next = region.front().getTerminator()->getPrevNode();
  while (Operation *op = next) {
    next = op->getPrevNode();
    if (isa<scf::IfOp, scf::IndexSwitchOp, net::AllowOp>(op))
      op = dropUnusedResults(op);
    bool works = pruneInside(op);
    if (!works && op->use_empty())
      op->erase();
    hasWork |= works;
  }
  return hasWork;
}

} // namespace lamfork::epp
