// Moves an element out of its container early if it is about to be replaced.

#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "lamfork/Dialect/Lam/Transforms/Passes.h"
#include "lamfork/Dialect/Lam/Utils/Functions.h"

namespace lamfork::lam {
#define GEN_PASS_DEF_TAKEELEMENTS
#include "lamfork/Dialect/Lam/Transforms/Passes.h.inc"
} // namespace lamfork::lam

using namespace mlir;
using namespace lamfork::lam;

/// Whether two values are computed in the same way, looking `depth` ops deep.
static bool areEqual(Value a, Value b, unsigned depth = 4) {
  if (a == b)
    return true;
  Operation *first = a.getDefiningOp();
  Operation *second = b.getDefiningOp();
  if (depth == 0 || !first || !second || first->getNumResults() != 1 ||
      first->getName() != second->getName() || a.getType() != b.getType() ||
      first->getAttrDictionary() != second->getAttrDictionary() ||
      first->getNumOperands() != second->getNumOperands() ||
      !(isMemoryEffectFree(first) || isa<ArrayGetOp, DivOp, RemOp>(first)))
    return false;
  return llvm::all_of_zip(
      first->getOperands(), second->getOperands(), [&](Value x, Value y) {
        return isa<SiteType>(x.getType()) || areEqual(x, y, depth - 1);
      });
}

/// Whether `op` accesses the same element of its container as `get` does.
static bool isSameElement(Operation *get, Operation *op) {
  if (auto field = dyn_cast<StructGetOp>(get))
    return isa<StructGetOp, StructSetOp, StructTakeOp>(op) &&
           op->getAttr(field.getIndexAttrName()) == field.getIndexAttr();
  return isa<ArrayGetOp, ArraySetOp, ArrayTakeOp>(op) &&
         areEqual(get->getOperand(1), op->getOperand(1));
}

static Operation *createTake(Operation *get) {
  ImplicitLocOpBuilder builder(get->getLoc(), get);
  if (auto field = dyn_cast<StructGetOp>(get))
    return StructTakeOp::create(builder, field.getRecord().getType(),
                                field.getType(), field.getRecord(),
                                field.getIndex());
  auto element = cast<ArrayGetOp>(get);
  return ArrayTakeOp::create(builder, element.getArray(), element.getIndex(),
                             element.getUnchecked(), element.getSite());
}

static void takeElements(Block &block) {
  // For each container, the read that was its latest use. Any other use before
  // the update would make an early take copy the container.
  DenseMap<Value, Operation *> reads;
  for (Operation &op : llvm::make_early_inc_range(block)) {
    if (op.getNumOperands() == 0 || isa<ArrayLengthOp>(op))
      continue;
    Value container = op.getOperand(0);
    Operation *get = reads.lookup(container);
    if (get && isa<ArrayGetOp, StructGetOp>(op) && isSameElement(get, &op)) {
      op.replaceAllUsesWith(get);
      op.erase();
      continue;
    }
    for (Value operand : op.getOperands())
      reads.erase(operand);

    if (get && isSameElement(get, &op)) {
      Value element = get->getResult(0);
      Operation *take = createTake(get);
      element.replaceAllUsesWith(take->getResult(1));
      get->erase();
      // A path goes on from the element, under its new name.
      if (Operation *inner = reads.lookup(element)) {
        reads.erase(element);
        reads[take->getResult(1)] = inner;
      }
      if (isa<ArraySetOp, StructSetOp>(op)) {
        op.setOperand(0, take->getResult(0));
        if (isa<ArraySetOp>(op))
          op.setOperand(1, take->getOperand(1));
        continue;
      }
      if (isa<ArrayTakeOp>(op))
        for (Operation *user : op.getResult(0).getUsers())
          user->replaceUsesOfWith(op.getOperand(1), take->getOperand(1));
      op.replaceAllUsesWith(take);
      op.erase();
      continue;
    }
    if (isa<ArrayGetOp, StructGetOp>(op) &&
        !op.getResult(0).getType().isIntOrFloat())
      reads[container] = &op;
  }
}

namespace {
struct TakeElementsPass
    : lamfork::lam::impl::TakeElementsBase<TakeElementsPass> {
  void runOnOperation() override {
    for (func::FuncOp function : getDefinitions(getOperation()))
      for (Block &block : function)
        takeElements(block);
  }
};
} // namespace
