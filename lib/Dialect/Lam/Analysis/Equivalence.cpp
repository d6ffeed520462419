// Tells when two values are equal because they are computed alike.

#include "lamfork/Dialect/Lam/Analysis/Equivalence.h"

#include "lamfork/ABI/RuntimeFunctions.h"
#include "lamfork/Basic/Graph.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"

using namespace mlir;
using namespace lamfork::lam;

Equivalence::Equivalence(ModuleOp module) {
  lamfork::Graph<StringAttr> callers;
  SmallVector<StringAttr> impure;
  for (auto function : module.getOps<func::FuncOp>()) {
    bool isPure = !function.isExternal();
    for (Operation &op : function.getOps())
      if (auto call = dyn_cast<CallOp>(op))
        callers.addEdge(call.getCalleeAttr().getAttr(),
                        function.getSymNameAttr());
      else
        isPure &= op.hasTrait<OpTrait::IsTerminator>() || isRepeatable(&op);
    if (!isPure)
      impure.push_back(function.getSymNameAttr());
  }
  impureFunctions = callers.findReachable(impure);
}

bool Equivalence::isRepeatable(Operation *op) const {
  if (auto call = dyn_cast<CallOp>(op))
    return !impureFunctions.contains(call.getCalleeAttr().getAttr());
  if (auto call = dyn_cast<RuntimeCallOp>(op))
    return call.getCallee() == LAMFORK_RUNTIME(lamfork_hash_bytes).name;
  return op->getNumRegions() == 0 &&
         (isMemoryEffectFree(op) || isa<FallibleOpInterface>(op));
}

bool Equivalence::areEqual(Value a, Value b, unsigned depth) const {
  if (a == b)
    return true;
  Operation *first = a.getDefiningOp();
  Operation *second = b.getDefiningOp();
  if (depth == 0 || !first || !second || first->getNumResults() != 1 ||
      first->getName() != second->getName() || a.getType() != b.getType() ||
      first->getAttrDictionary() != second->getAttrDictionary() ||
      first->getNumOperands() != second->getNumOperands() ||
      !isRepeatable(first))
    return false;
  return llvm::all_of_zip(
      first->getOperands(), second->getOperands(), [&](Value x, Value y) {
        return isa<SiteType>(x.getType()) || areEqual(x, y, depth - 1);
      });
}
