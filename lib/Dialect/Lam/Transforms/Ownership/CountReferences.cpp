// Inserts the retains and releases.
//
// A counted reference "holds" one count wherever it is live and none of the
// objects that it was loaded from are. That depends only on the point in the
// function, so paths always agree where they join. When a holder dies, those
// that it covered take counts of their own first.

#include "lamfork/Dialect/Lam/Analysis/Ownership.h"
#include "lamfork/Dialect/Lam/Analysis/Stage.h"
#include "lamfork/Dialect/Lam/IR/LamMemoryOps.h"
#include "lamfork/Dialect/Lam/Transforms/Passes.h"
#include "lamfork/Dialect/Lam/Utils/ControlFlow.h"
#include "lamfork/Dialect/Lam/Utils/Functions.h"

#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"

#include <map>

namespace lamfork::lam {
#define GEN_PASS_DEF_COUNTREFERENCES
#include "lamfork/Dialect/Lam/Transforms/Passes.h.inc"
} // namespace lamfork::lam

using namespace mlir;
using namespace lamfork::lam;

namespace {
using ValueList = SmallVector<Value, 4>;

/// The counted references that are live at one point.
class LiveSet {
public:
  LiveSet(const OwnershipAnalysis &ownership, ArrayRef<Value> values)
      : ownership(ownership) {
    for (Value value : values)
      insert(value);
  }

  void insert(Value value) {
    if (!stamps.try_emplace(value, clock++).second)
      return;
    for (Value it = value; (it = ownership.getParent(it));)
      descendants[it].insert(value);
  }

  void erase(Value value) {
    stamps.erase(value);
    for (Value it = value; (it = ownership.getParent(it));)
      descendants[it].erase(value);
  }

  bool contains(Value value) const { return stamps.contains(value); }

  bool holds(Value value) const {
    for (Value it = value; (it = ownership.getParent(it));)
      if (contains(it))
        return false;
    return contains(value);
  }

  /// The descendants of a holder that has just been erased which hold now.
  ValueList getHeirs(Value dead) const {
    auto it = descendants.find(dead);
    if (it == descendants.end())
      return {};
    return inOrder(llvm::make_filter_range(
        it->second, [&](Value heir) { return holds(heir); }));
  }

  ValueList getValues() const { return inOrder(stamps.keys()); }

private:
  template <typename Range>
  ValueList inOrder(Range values) const {
    ValueList sorted(values.begin(), values.end());
    llvm::sort(sorted,
               [&](Value a, Value b) { return stamps.at(a) < stamps.at(b); });
    return sorted;
  }

  const OwnershipAnalysis &ownership;
  /// When each value was inserted, which keeps the output deterministic.
  DenseMap<Value, unsigned> stamps;
  DenseMap<Value, llvm::SmallDenseSet<Value>> descendants;
  unsigned clock = 0;
};

/// The release of a cell while some of its fields live on.
struct Dismantling {
  ReleaseOp release;
  SmallVector<CellLoadOp> kept;
};

class Counter {
public:
  Counter(func::FuncOp function, const OwnershipAnalysis &ownership)
      : function(function), ownership(ownership),
        builder(function.getLoc(), function.getContext()) {}

  void run();

private:
  void findLiveRange(Value value);
  void countBlock(Block *block);
  void countOp(Operation *op, LiveSet &live,
               function_ref<bool(Value)> diesHere);
  void countEdge(Operation *branch, unsigned index, LiveSet live);
  void handOver(LiveSet &live, ArrayRef<Value> consumed,
                function_ref<bool(Value)> mayMove);
  void drop(LiveSet &live, ArrayRef<Value> dead);
  void release(Value holder, ArrayRef<Value> heirs);
  void expand(Dismantling dismantling);

  func::FuncOp function;
  const OwnershipAnalysis &ownership;
  ImplicitLocOpBuilder builder;
  DenseMap<Block *, ValueList> liveIn;
  SmallVector<Dismantling> dismantlings;
};
} // namespace

/// Walks up from each use, so the cost is the size of the live range.
void Counter::findLiveRange(Value value) {
  if (!ownership.isCounted(value))
    return;
  SmallVector<Block *> worklist;
  for (Operation *user : value.getUsers())
    worklist.push_back(user->getBlock());
  while (!worklist.empty()) {
    Block *block = worklist.pop_back_val();
    if (block == value.getParentBlock())
      continue;
    ValueList &values = liveIn[block];
    if (!values.empty() && values.back() == value)
      continue;
    values.push_back(value);
    llvm::append_range(worklist, block->getPredecessors());
  }
}

void Counter::release(Value holder, ArrayRef<Value> heirs) {
  SmallVector<CellLoadOp> kept;
  for (Value heir : heirs) {
    auto load = heir.getDefiningOp<CellLoadOp>();
    bool isKept = load && load.getCell() == holder &&
                  llvm::all_of(kept, [&](CellLoadOp other) {
                    return other.getShape() == load.getShape() &&
                           other.getIndex() != load.getIndex();
                  });
    if (isKept)
      kept.push_back(load);
    else
      RetainOp::create(builder, heir);
  }
  auto op = ReleaseOp::create(builder, holder);
  if (!kept.empty())
    dismantlings.push_back({op, std::move(kept)});
}

/// Ends the lives of values that nothing consumes.
void Counter::drop(LiveSet &live, ArrayRef<Value> dead) {
  ValueList holders = llvm::filter_to_vector<4>(
      dead, [&](Value value) { return live.holds(value); });
  for (Value value : dead)
    live.erase(value);
  for (Value holder : holders)
    release(holder, live.getHeirs(holder));
}

/// Provides one count for each of `consumed`. A holder that may move gives up
/// its own.
void Counter::handOver(LiveSet &live, ArrayRef<Value> consumed,
                       function_ref<bool(Value)> mayMove) {
  // By depth, since an object's death decides whether its fields hold counts.
  std::map<unsigned, llvm::SmallMapVector<Value, unsigned, 4>> counts;
  for (Value value : consumed)
    if (ownership.get(value) != Ownership::Static)
      ++counts[ownership.getDepth(value)][value];
  for (auto &level : llvm::make_second_range(counts))
    for (auto [value, count] : level) {
      if (live.holds(value) && mayMove(value)) {
        live.erase(value);
        for (Value heir : live.getHeirs(value))
          RetainOp::create(builder, heir);
        --count;
      }
      for (; count != 0; --count)
        RetainOp::create(builder, value);
    }
}

void Counter::countOp(Operation *op, LiveSet &live,
                      function_ref<bool(Value)> diesHere) {
  // Only a closure's last call, or a tail call, consumes it.
  if (auto call = dyn_cast<CellCallOp>(op); call && !op->hasAttr(tailAttrName))
    if (Value closure = call.getClosure();
        ownership.get(closure) != Ownership::Static)
      call.setBorrowing(!live.holds(closure) || !diesHere(closure));

  ValueList consumed;
  llvm::SmallDenseSet<Value> lent;
  llvm::SmallSetVector<Value, 4> dead;
  for (OpOperand &use : op->getOpOperands()) {
    if (!isRef(use.get()))
      continue;
    if (ownership.consumes(use))
      consumed.push_back(use.get());
    else
      lent.insert(use.get());
    if (diesHere(use.get()))
      dead.insert(use.get());
  }
  builder.setLoc(op->getLoc());
  builder.setInsertionPoint(op);
  handOver(live, consumed, [&](Value value) {
    return dead.contains(value) && !lent.contains(value);
  });

  builder.setInsertionPointAfter(op);
  for (Value result : op->getResults()) {
    if (!ownership.isCounted(result))
      continue;
    if (ownership.get(result) == Ownership::Retained)
      RetainOp::create(builder, result);
    live.insert(result);
    if (diesHere(result))
      dead.insert(result);
  }
  drop(live, dead.getArrayRef());
}

void Counter::countEdge(Operation *branch, unsigned index, LiveSet live) {
  Block *target = branch->getSuccessor(index);
  SuccessorOperands operands =
      cast<BranchOpInterface>(branch).getSuccessorOperands(index);
  ValueList consumed;
  for (auto [value, argument] :
       llvm::zip(operands.getForwardedOperands(), target->getArguments()))
    if (ownership.isCounted(argument))
      consumed.push_back(value);
  DenseSet<Value> survivors(llvm::from_range, liveIn[target]);
  DenseSet<Value> passed(llvm::from_range, consumed);

  auto code = std::make_unique<Block>();
  builder.setLoc(branch->getLoc());
  builder.setInsertionPointToEnd(code.get());
  drop(live, llvm::filter_to_vector(live.getValues(), [&](Value value) {
         return !survivors.contains(value) && !passed.contains(value);
       }));
  handOver(live, consumed,
           [&](Value value) { return !survivors.contains(value); });
  if (code->empty())
    return;
  if (branch->getNumSuccessors() == 1) {
    branch->getBlock()->getOperations().splice(branch->getIterator(),
                                               code->getOperations());
    return;
  }
  cf::BranchOp::create(builder, target, operands.getForwardedOperands());
  operands.getMutableForwardedOperands().clear();
  branch->setSuccessor(code.get(), index);
  code.release()->insertAfter(branch->getBlock());
}

void Counter::countBlock(Block *block) {
  Operation *terminator = block->getTerminator();
  DenseMap<Value, Operation *> lastUsers;
  for (Operation &op : *block)
    for (Value value : llvm::concat<Value>(op.getOperands(), op.getResults()))
      if (isRef(value))
        lastUsers[value] = &op;
  for (Block *successor : block->getSuccessors())
    for (Value value : liveIn[successor])
      lastUsers[value] = terminator;

  SmallVector<Operation *> ops(
      llvm::make_pointer_range(block->without_terminator()));
  LiveSet live(ownership, liveIn[block]);
  ValueList unused;
  for (Value argument : block->getArguments())
    if (ownership.isCounted(argument)) {
      live.insert(argument);
      if (!lastUsers.contains(argument))
        unused.push_back(argument);
    }
  builder.setLoc(block->front().getLoc());
  builder.setInsertionPointToStart(block);
  drop(live, unused);

  if (terminator->getNumSuccessors() == 0)
    ops.push_back(terminator);
  for (Operation *op : ops)
    countOp(op, live,
            [&](Value value) { return lastUsers.lookup(value) == op; });
  for (unsigned index = 0; index < terminator->getNumSuccessors(); ++index)
    countEdge(terminator, index, live);
}

/// If the cell is unique, its kept fields take over the counts that it held.
void Counter::expand(Dismantling dismantling) {
  ReleaseOp release = dismantling.release;
  Value cell = release.getObject();
  TupleType shape = dismantling.kept.front().getShape();
  Block *before = release->getBlock();
  Block *after = before->splitBlock(release);
  builder.setLoc(release.getLoc());

  Block *unique = builder.createBlock(after);
  llvm::BitVector isKept(shape.size());
  for (CellLoadOp load : dismantling.kept)
    isKept.set(load.getIndex());
  for (auto [index, type] : llvm::enumerate(shape))
    if (isa<RefType>(type) && !isKept[index])
      ReleaseOp::create(builder, CellLoadOp::create(builder, cell, index, shape,
                                                    /*moves=*/true));
  CellFreeOp::create(builder, cell, shape);
  cf::BranchOp::create(builder, after);

  Block *shared = builder.createBlock(after);
  for (CellLoadOp load : dismantling.kept)
    RetainOp::create(builder, load);
  release->moveBefore(cf::BranchOp::create(builder, after));

  builder.setInsertionPointToEnd(before);
  cf::CondBranchOp::create(builder, IsUniqueOp::create(builder, cell), unique,
                           shared);
}

void Counter::run() {
  SmallVector<Block *> blocks(llvm::make_pointer_range(function));
  for (Block *block : blocks) {
    for (Value argument : block->getArguments())
      findLiveRange(argument);
    for (Operation &op : *block)
      for (Value result : op.getResults())
        findLiveRange(result);
  }
  for (Block *block : blocks)
    countBlock(block);
  // Backwards, each split moves only a few ops.
  for (Dismantling &dismantling : llvm::reverse(dismantlings))
    expand(std::move(dismantling));
}

/// Copies the code of each closure that a call might only borrow.
static void addBorrowingEntries(ModuleOp module) {
  DenseSet<Type> called;
  module.walk([&](CellCallOp call) {
    if (!call->hasAttr(tailAttrName))
      called.insert(FunctionType::get(
          module.getContext(), call.getOperandTypes(), call.getResultTypes()));
  });
  SymbolTable symbols(module);
  FunctionFactory factory(symbols);
  for (func::FuncOp entry : getDefinitions(module)) {
    if (!entry->hasAttr(entryAttrName) ||
        entry->hasAttr(borrowingEntryAttrName) ||
        !called.contains(entry.getFunctionType()))
      continue;
    func::FuncOp twin = entry.clone();
    factory.add(twin, entry.getSymName() + ".borrowing", entry);
    entry->setAttr(borrowingEntryAttrName, SymbolRefAttr::get(twin));
  }
}

/// Makes views of the sides of a split that are only read, which need no
/// headers and no counts. Gives whether there were any.
static bool replaceSplitsWithViews(ModuleOp module,
                                   const OwnershipAnalysis &ownership) {
  bool changed = false;
  module.walk([&](BufferSplitOp split) {
    if (!ownership.isOnlyRead(split.getLeft()) ||
        !ownership.isOnlyRead(split.getRight()))
      return;
    split->replaceAllUsesWith(ValueRange{split.getBuffer(), split.getBuffer()});
    split.erase();
    changed = true;
  });
  return changed;
}

namespace {
struct CountReferencesPass
    : lamfork::lam::impl::CountReferencesBase<CountReferencesPass> {
  void runOnOperation() override {
    ModuleOp module = getOperation();
    Stage stage = getStage(module);
    if (stage == Stage::Counted)
      return markAllAnalysesPreserved();
    if (stage == Stage::Values) {
      emitError(module.getLoc(),
                "the module still has values: run --lam-flatten first");
      return signalPassFailure();
    }
    if (failed(requirePlainControlFlow(module)))
      return signalPassFailure();

    addBorrowingEntries(module);
    std::optional<OwnershipAnalysis> ownership(module);
    if (replaceSplitsWithViews(module, *ownership))
      ownership.emplace(module);
    for (func::FuncOp function : getDefinitions(module))
      Counter(function, *ownership).run();
    setStage(module, Stage::Counted);
  }
};
} // namespace
