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
      .Case([&](CellCallOp call) {
        return !call.getBorrowing() || &use != &call.getClosureMutable();
      })
      .Case<BufferCopyOp, BufferLoadOp, CCallOp, CellLoadOp, CellTagOp,
            IsNullOp, IsUniqueOp, RetainOp, arith::SelectOp>(
          [](Operation *) { return false; })
      .Default(true);
}

/// Whether it has an op of another dialect with effects, such as a send.
static bool communicates(func::FuncOp function) {
  return llvm::any_of(function.getOps(), [](Operation &op) {
    return !isa_and_nonnull<LamDialect, func::FuncDialect>(op.getDialect()) &&
           !op.hasTrait<OpTrait::IsTerminator>() && !isMemoryEffectFree(&op);
  });
}

OwnershipAnalysis::OwnershipAnalysis(ModuleOp module) : symbols(module) {
  SmallVector<func::FuncOp> functions = getDefinitions(module);
  findEntries(functions);
  communicators.insert_range(llvm::make_filter_range(functions, communicates));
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

void OwnershipAnalysis::findEntries(ArrayRef<func::FuncOp> functions) {
  for (func::FuncOp function : functions)
    if (auto name =
            function->getAttrOfType<FlatSymbolRefAttr>(borrowingEntryAttrName))
      if (auto twin = symbols.lookup<func::FuncOp>(name.getAttr());
          twin && !twin.isExternal() && twin.getNumArguments() != 0)
        lentClosures.insert(twin.getArgument(0));
  for (func::FuncOp function : functions) {
    if (!function->hasAttr(entryAttrName) || function.getNumArguments() == 0)
      continue;
    Value closure = function.getArgument(0);
    auto [known, isNew] =
        closures.try_emplace(function.getFunctionType(), closure);
    if (!isNew)
      updateSources[closure].push_back(known->second);
  }
}

void OwnershipAnalysis::findDemand(OpOperand &use) {
  Operation *user = use.getOwner();
  Value reference = use.get();
  bool isTail = user->hasAttr(tailAttrName);
  if (BlockArgument receiver = getReceiver(use)) {
    // A function that is kept out of line, such as the real side of a fork,
    // runs rarely. It can take a count when it does.
    auto callee = dyn_cast<func::FuncOp>(receiver.getOwner()->getParentOp());
    bool isRare = isa<func::CallOp>(user) && callee.getNoInline() && !isTail;
    (isRare ? updateSources : sources)[receiver].push_back(reference);
    // Nothing can be released after a tail call. A thread must let go of its
    // captures before it answers, or its parent may find them still shared.
    if (isTail || (isa<func::CallOp>(user) &&
                   user->getParentOp()->hasAttr(entryAttrName) &&
                   communicators.contains(callee)))
      demand(receiver, Demand::Keep);
  } else if (auto split = dyn_cast<BufferSplitOp>(user)) {
    sources[split.getLeft()].push_back(reference);
    sources[split.getRight()].push_back(reference);
  } else if (isa<CellCallOp>(user) && use.getOperandNumber() == 0 && !isTail) {
    // The last call can update a capture in place.
    if (Value closure = closures.lookup(
            FunctionType::get(user->getContext(), user->getOperandTypes(),
                              user->getResultTypes())))
      updateSources[closure].push_back(reference);
  } else if (isa<CellOwnOp, BufferOwnOp, BufferGrowOp, BufferAppendOp,
                 BufferRecutOp, BufferTrimOp>(user)) {
    demand(reference, Demand::Update);
  } else if (isConsumedByOp(use) || isa<arith::SelectOp>(user)) {
    demand(reference, Demand::Keep);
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
    for (OpOperand &use : op.getOpOperands())
      if (isRef(use.get()))
        findDemand(use);
  }
}

void OwnershipAnalysis::propagateDemands() {
  while (!worklist.empty()) {
    Value reference = worklist.pop_back_val();
    Demand level = demands[reference];
    for (Value source : sources.lookup(reference))
      demand(source, level);
    if (level != Demand::Update)
      continue;
    for (Value source : updateSources.lookup(reference))
      demand(source, level);
    // A field or an element can be unique only if its container dies first.
    if (Value container = getSource(reference))
      demand(container, level);
  }
}

Ownership OwnershipAnalysis::classify(Value reference) const {
  if (auto argument = dyn_cast<BlockArgument>(reference)) {
    bool isOwned =
        argument.getOwner()->isEntryBlock()
            ? !isOnlyRead(argument) && !lentClosures.contains(argument)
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
