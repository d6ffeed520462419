// Infers which parameters are borrowed, and from that the ownership of the
// rest.

#include "lamfork/Dialect/Lam/Analysis/Ownership.h"

#include "lamfork/Dialect/Lam/IR/LamMemoryOps.h"
#include "lamfork/Dialect/Lam/Utils/ControlFlow.h"
#include "lamfork/Dialect/Lam/Utils/Functions.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace lamfork::lam;

/// Beyond this many loads in a row, a reference gets a count of its own.
static constexpr unsigned maxDepth = 8;

/// The object that `reference` was read from, and that still refers to it.
static Value getSource(Value reference) {
  if (auto load = reference.getDefiningOp<CellLoadOp>();
      load && !load.getMoves())
    return load.getCell();
  if (auto load = reference.getDefiningOp<BufferLoadOp>();
      load && !load.getMoves())
    return load.getBuffer();
  return {};
}

/// Whether an op that is neither a direct call nor a branch consumes a
/// reference.
static bool isConsumedByOp(OpOperand &use) {
  return TypeSwitch<Operation *, bool>(use.getOwner())
      .Case<CellStoreOp, BufferStoreOp>(
          [&](auto store) { return &use == &store.getValueMutable(); })
      .Case<BufferCopyOp, BufferLoadOp, CCallOp, CellLoadOp, CellTagOp,
            IsNullOp, IsUniqueOp, RetainOp, arith::SelectOp>(
          [](Operation *) { return false; })
      .Default(true);
}

OwnershipAnalysis::OwnershipAnalysis(ModuleOp module) : symbols(module) {
  SmallVector<func::FuncOp> functions = getDefinitions(module);
  for (func::FuncOp function : functions)
    findDemands(function);
  propagateDemands();
  for (func::FuncOp function : functions)
    classify(function);
}

BlockArgument OwnershipAnalysis::getReceiver(OpOperand &use) const {
  if (auto call = dyn_cast<func::CallOp>(use.getOwner())) {
    auto callee = symbols.lookup<func::FuncOp>(call.getCalleeAttr().getAttr());
    return callee.isExternal() ? BlockArgument()
                               : callee.getArgument(use.getOperandNumber());
  }
  if (auto branch = dyn_cast<BranchOpInterface>(use.getOwner()))
    return branch.getSuccessorBlockArgument(use.getOperandNumber())
        .value_or(BlockArgument());
  return {};
}

bool OwnershipAnalysis::consumes(OpOperand &use) const {
  if (BlockArgument receiver = getReceiver(use))
    return get(receiver) == Ownership::Owned;
  return isConsumedByOp(use);
}

Value OwnershipAnalysis::getParent(Value reference) const {
  return get(reference) == Ownership::Derived ? getSource(reference) : Value();
}

unsigned OwnershipAnalysis::getDepth(Value reference) const {
  unsigned depth = 0;
  while ((reference = getParent(reference)))
    ++depth;
  return depth;
}

void OwnershipAnalysis::demand(Value reference, Demand level) {
  if (Demand &known = demands[reference]; known < level) {
    known = level;
    worklist.push_back(reference);
  }
}

void OwnershipAnalysis::findDemands(func::FuncOp function) {
  // The callers of these cannot know of any other convention.
  if (function.isPublic() || function->hasAttr(entryAttrName))
    for (Value param : llvm::make_filter_range(function.getArguments(), isRef))
      demand(param, Demand::Keep);

  DenseSet<Type> builtShapes;
  for (CellNewOp cell : function.getOps<CellNewOp>())
    builtShapes.insert(cell.getShape());

  for (Operation &op : function.getOps()) {
    // A function that builds what it takes apart can reuse the cell.
    if (auto load = dyn_cast<CellLoadOp>(op);
        load && builtShapes.contains(load.getShape()))
      demand(load.getCell(), Demand::Update);
    for (OpOperand &use : op.getOpOperands()) {
      if (!isRef(use.get()))
        continue;
      if (BlockArgument receiver = getReceiver(use)) {
        sources[receiver].push_back(use.get());
        // Nothing can be released after a tail call.
        if (op.hasAttr(tailAttrName))
          demand(receiver, Demand::Keep);
      } else if (isa<CellOwnOp, BufferOwnOp>(op)) {
        demand(use.get(), Demand::Update);
      } else if (isConsumedByOp(use) || isa<arith::SelectOp>(op)) {
        demand(use.get(), Demand::Keep);
      }
    }
  }
}

void OwnershipAnalysis::propagateDemands() {
  while (!worklist.empty()) {
    Value reference = worklist.pop_back_val();
    Demand level = demands[reference];
    for (Value source : sources.lookup(reference))
      demand(source, level);
    // A field can be unique only if its cell dies first.
    if (auto load = reference.getDefiningOp<CellLoadOp>();
        load && level == Demand::Update)
      demand(load.getCell(), level);
  }
}

Ownership OwnershipAnalysis::classify(Value reference) const {
  if (auto argument = dyn_cast<BlockArgument>(reference)) {
    bool isOwned =
        argument.getOwner()->isEntryBlock()
            ? demands.lookup(argument) != Demand::None
            : llvm::any_of(sources.lookup(argument),
                           [&](Value source) { return isCounted(source); });
    return isOwned ? Ownership::Owned : Ownership::Borrowed;
  }
  if (Value source = getSource(reference))
    return isCounted(source) ? Ownership::Derived : Ownership::Borrowed;
  return TypeSwitch<Operation *, Ownership>(reference.getDefiningOp())
      .Case<NullOp, AbsentOp, BufferConstantOp>(
          [](Operation *) { return Ownership::Static; })
      .Case([](CellNewOp cell) {
        return cell.isStatic() ? Ownership::Static : Ownership::Owned;
      })
      .Case([](SlotLoadOp) { return Ownership::Borrowed; })
      .Case([](arith::SelectOp) { return Ownership::Retained; })
      .Default(Ownership::Owned);
}

void OwnershipAnalysis::classify(func::FuncOp function) {
  SmallVector<Value> references;
  for (Block *block : getReversePostOrder(function.getBody())) {
    llvm::copy_if(block->getArguments(), std::back_inserter(references), isRef);
    for (Operation &op : *block)
      llvm::copy_if(op.getResults(), std::back_inserter(references), isRef);
  }

  // A block argument stays borrowed until a counted value turns out to reach
  // it.
  SmallVector<Value> pending(llvm::reverse(references));
  while (!pending.empty()) {
    Value reference = pending.pop_back_val();
    if (isCounted(reference))
      continue;
    Ownership kind = classify(reference);
    kinds[reference] = kind;
    if (!isCounted(reference))
      continue;
    for (OpOperand &use : reference.getUses()) {
      Operation *user = use.getOwner();
      Value next;
      if (isa<BranchOpInterface>(user))
        next = getReceiver(use);
      else if (isa<CellLoadOp, BufferLoadOp>(user))
        next = user->getResult(0);
      if (next && kinds.contains(next))
        pending.push_back(next);
    }
  }

  for (Value reference : references)
    if (getDepth(reference) > maxDepth)
      kinds[reference] = Ownership::Retained;
}
