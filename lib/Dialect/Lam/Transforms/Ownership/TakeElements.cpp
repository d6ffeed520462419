// Makes a container let go of an element before that is updated, if it is about
// to be replaced or dropped. Nothing here changes a result: it only decides
// whether an update finds its operand unique.

#include "VacateEntries.h"
#include "lamfork/Dialect/Lam/Analysis/Equivalence.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "lamfork/Dialect/Lam/Transforms/Passes.h"
#include "lamfork/Dialect/Lam/Utils/ControlFlow.h"
#include "lamfork/Dialect/Lam/Utils/Functions.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/IR/Dominance.h"

namespace lamfork::lam {
#define GEN_PASS_DEF_TAKEELEMENTS
#include "lamfork/Dialect/Lam/Transforms/Passes.h.inc"
} // namespace lamfork::lam

using namespace mlir;
using namespace lamfork::lam;

/// Bounds each search through the users of a value.
static constexpr size_t maxFollowedValues = 64;

static bool isScalar(Value value) {
  return value.getType().isIntOrIndexOrFloat() || isUnit(value.getType()) ||
         isa<LocType>(value.getType());
}

static bool isWrite(Operation *op) {
  return isa<ArraySetOp, ArrayTakeOp, StructSetOp, StructTakeOp>(op);
}

static bool isProjection(Operation *op) {
  return isa<ArrayGetOp, StructGetOp, TupleGetOp, VariantPayloadOp>(op);
}

/// Whether `op` gives a value that refers to what its operands do.
static bool isWrapper(Operation *op) {
  return isa<ArraySliceOp, BytesCastOp, ClosureOp, StructMakeOp, TupleMakeOp,
             VariantMakeOp>(op);
}

static bool mayUpdate(OpOperand &use) {
  Operation *user = use.getOwner();
  if (isa<CallOp, ApplyOp>(user))
    return !isScalar(user->getResult(0));
  if (isWrite(user) || isa<ArrayPushOp, ArrayAppendOp, ArraySplitOp>(user))
    return use.getOperandNumber() == 0;
  // A send lets its receiver do so, and a return the caller.
  return !isa_and_nonnull<LamDialect, arith::ArithDialect>(user->getDialect());
}

/// The ops that may update `element` or a part of it, or that pass it to a
/// block which may.
static SmallVector<Operation *> findUpdates(Value element) {
  SmallVector<Operation *> updates;
  llvm::SmallSetVector<Value, 8> parts;
  parts.insert(element);
  for (size_t next = 0; next < parts.size() && next < maxFollowedValues; ++next)
    for (OpOperand &use : Value(parts[next]).getUses()) {
      Operation *user = use.getOwner();
      if (mayUpdate(use))
        updates.push_back(user);
      else if ((isProjection(user) || isWrapper(user)) &&
               !isScalar(user->getResult(0)))
        parts.insert(user->getResult(0));
    }
  return updates;
}

namespace {
class Taker {
public:
  Taker(func::FuncOp function, SymbolTable &symbols,
        const Equivalence &equivalence)
      : function(function), symbols(symbols), equivalence(equivalence) {}

  void run();

private:
  void forEachOp(function_ref<void(Operation *)> visit);
  void redirect(Operation *write, Operation *take, bool isCertain);
  bool isSameElement(Operation *a, Operation *b) const;
  void reuseRead(ArrayGetOp first);
  void gatherReads(Operation *first);
  void dropCutElements(ArraySliceOp slice);
  void takeEarly(Operation *write);
  Operation *findPoint(Operation *get, Operation *write);
  void insertTake(Operation *point, Operation *get, Operation *write);
  SmallVector<Value, 2> getNames(Value container) const;
  bool isNeededFrom(Operation *point, Operation *write) const;

  func::FuncOp function;
  SymbolTable &symbols;
  const Equivalence &equivalence;
  DominanceInfo dominance;
  PostDominanceInfo postDominance;
  /// Ops that have been replaced, and go at the end of the round.
  llvm::SmallSetVector<Operation *, 8> erased;
  /// For a taken element, the results of earlier reads that may be the same.
  DenseMap<Value, SmallVector<Value, 2>> aliases;
  /// The taken elements for which that is not certain.
  DenseSet<Value> guessed;
};
} // namespace

/// Whether two accesses to one container certainly name the same element.
bool Taker::isSameElement(Operation *a, Operation *b) const {
  if (isa<DataType>(a->getOperand(0).getType()))
    return a->getAttr("index") == b->getAttr("index");
  return equivalence.areEqual(a->getOperand(1), b->getOperand(1));
}

/// Lets `first` serve the later reads of its element.
void Taker::reuseRead(ArrayGetOp first) {
  for (Operation *other : first.getArray().getUsers())
    if (isa<ArrayGetOp>(other) && !erased.contains(other) &&
        dominance.properlyDominates(first.getOperation(), other) &&
        isSameElement(first, other)) {
      other->replaceAllUsesWith(first);
      erased.insert(other);
    }
}

/// Moves the later reads of a struct, tuple or payload up to `first`. A boxed
/// one can then die before any of its fields is updated.
void Taker::gatherReads(Operation *first) {
  llvm::SmallDenseMap<Attribute, Operation *> reads;
  reads[first->getAttr("index")] = first;
  for (Operation *other : llvm::to_vector(first->getOperand(0).getUsers())) {
    if (other == first || erased.contains(other) ||
        other->getName() != first->getName() ||
        other->getAttr("tag") != first->getAttr("tag") ||
        !dominance.properlyDominates(first, other))
      continue;
    auto [known, isNew] = reads.try_emplace(other->getAttr("index"), other);
    if (isNew) {
      other->moveAfter(first);
    } else {
      other->replaceAllUsesWith(known->second);
      erased.insert(other);
    }
  }
}

SmallVector<Value, 2> Taker::getNames(Value container) const {
  SmallVector<Value, 2> names = aliases.lookup(container);
  names.push_back(container);
  return names;
}

/// Whether, from `point` on, anything needs the container of `write` with the
/// element that it replaces.
bool Taker::isNeededFrom(Operation *point, Operation *write) const {
  Value container = write->getOperand(0);
  SmallVector<Value, 2> holders = getNames(container);
  for (size_t next = 0; next < holders.size(); ++next) {
    Value holder = holders[next];
    if (!dominance.properlyDominates(holder, point))
      continue;
    SmallVector<Operation *> readers;
    for (OpOperand &use : holder.getUses()) {
      Operation *user = use.getOwner();
      bool overwrites = holder == container && isWrite(user) &&
                        use.getOperandNumber() == 0 &&
                        isSameElement(user, write);
      if (overwrites || erased.contains(user) || isa<ArrayLengthOp>(user) ||
          isOpTriviallyDead(user))
        continue;
      readers.push_back(user);
      if (isWrapper(user) && holders.size() < maxFollowedValues)
        holders.push_back(user->getResult(0));
    }
    if (isUsedFrom(point, holder, readers))
      return true;
  }
  return false;
}

/// The op before which `write` should take its element, so that the updates of
/// what `get` has read find it unique; null if there is no such place.
Operation *Taker::findPoint(Operation *get, Operation *write) {
  Value container = write->getOperand(0);
  Operation *best = nullptr;
  for (Operation *point : findUpdates(get->getResult(0))) {
    if (erased.contains(point) || dominance.dominates(write, point) ||
        !isUsedFrom(point, container, write))
      continue;
    Block *common = dominance.findNearestCommonDominator(point->getBlock(),
                                                         write->getBlock());
    if (common != point->getBlock())
      point = common->getTerminator();
    // On a mere guess, never copy a container that would not have been written.
    bool hasIndex = isSameElement(get, write) ||
                    (dominance.properlyDominates(write->getOperand(1), point) &&
                     postDominance.postDominates(write, point));
    bool hasContainer = dominance.properlyDominates(container, point);
    if (hasIndex && hasContainer && dominance.properlyDominates(get, point) &&
        dominance.properlyDominates(point, write) &&
        (!best || dominance.properlyDominates(point, best)) &&
        !isNeededFrom(point, write))
      best = point;
  }
  return best;
}

void Taker::insertTake(Operation *point, Operation *get, Operation *write) {
  Value container = write->getOperand(0);
  bool isCertain = isSameElement(get, write);
  // Nothing is lost by taking where the read is, and that saves a count.
  bool replacesGet = isCertain && get->getOperand(0) == container &&
                     get->getBlock() == point->getBlock() &&
                     !isNeededFrom(get->getNextNode(), write);
  ImplicitLocOpBuilder builder(get->getLoc(), replacesGet ? get : point);
  Operation *take;
  if (auto field = dyn_cast<StructGetOp>(get)) {
    take = StructTakeOp::create(builder, container.getType(), field.getType(),
                                container, field.getIndex());
  } else {
    auto element = cast<ArrayGetOp>(get);
    Value index = element.getIndex();
    // The write may yet fail its check. Until then, any valid index will do.
    if (!isCertain)
      index = arith::SelectOp::create(
          builder,
          arith::CmpIOp::create(builder, arith::CmpIPredicate::ult,
                                write->getOperand(1),
                                ArrayLengthOp::create(builder, container)),
          write->getOperand(1), index);
    bool checks = replacesGet && !element.getUnchecked();
    take = ArrayTakeOp::create(builder, container, index, !checks,
                               checks ? element.getSite() : Value());
  }
  Value taken = take->getResult(1);

  aliases[taken] = {get->getResult(0)};
  if (!isCertain || guessed.contains(container))
    guessed.insert(taken);
  for (Operation *user : llvm::to_vector(container.getUsers())) {
    if (user == take || erased.contains(user) ||
        user->getOperand(0) != container ||
        !(isWrite(user) || isa<ArrayGetOp, StructGetOp>(user)) ||
        !isSameElement(user, write))
      continue;
    if (isWrite(user)) {
      if (dominance.properlyDominates(take, user))
        redirect(user, take, isCertain);
    } else if (isCertain) {
      aliases[taken].push_back(user->getResult(0));
      user->getResult(0).replaceUsesWithIf(taken, [&](OpOperand &use) {
        return dominance.properlyDominates(take, use.getOwner());
      });
    }
  }
  if (replacesGet)
    erased.insert(get);
}

/// Makes `write` go on from `take`, which has its element unless the write's
/// own check of the index fails.
void Taker::redirect(Operation *write, Operation *take, bool isCertain) {
  Value rest = take->getResult(0);
  // With one name for the index, the slot need not be cleared in between.
  if (isCertain && isa<ArrayTakeOp>(take)) {
    if (isa<ArraySetOp>(write))
      write->setOperand(1, take->getOperand(1));
    else
      for (Operation *user : llvm::to_vector(write->getResult(0).getUsers()))
        user->replaceUsesOfWith(write->getOperand(1), take->getOperand(1));
  }
  if (isa<ArraySetOp, StructSetOp>(write))
    return write->setOperand(0, rest);
  if (auto late = dyn_cast<ArrayTakeOp>(write);
      late && !isCertain && !late.getUnchecked()) {
    ImplicitLocOpBuilder builder(late.getLoc(), late);
    ArrayGetOp::create(builder, rest, late.getIndex(), /*unchecked=*/false,
                       late.getSite());
  }
  write->replaceAllUsesWith(take);
  erased.insert(write);
}

void Taker::takeEarly(Operation *write) {
  Operation *bestPoint = nullptr, *bestGet = nullptr;
  for (Value name : getNames(write->getOperand(0)))
    for (Operation *get : name.getUsers()) {
      bool isCandidate = isa<ArrayGetOp>(get) ||
                         (isa<StructGetOp>(get) && isSameElement(get, write));
      // The index of a read is known to be valid only in the array that it
      // read.
      if (isa<ArrayGetOp>(get) && guessed.contains(write->getOperand(0)) &&
          name != write->getOperand(0))
        continue;
      if (!isCandidate || erased.contains(get) || isScalar(get->getResult(0)))
        continue;
      Operation *point = findPoint(get, write);
      if (point &&
          (!bestPoint || dominance.properlyDominates(point, bestPoint)))
        std::tie(bestPoint, bestGet) = {point, get};
    }
  if (bestPoint)
    insertTake(bestPoint, bestGet, write);
}

/// Lets a slice drop what it cuts off, if that was read and may be updated.
void Taker::dropCutElements(ArraySliceOp slice) {
  Value array = slice.getArray();
  bool isWanted = false;
  for (Operation *get : array.getUsers()) {
    if (!isa<ArrayGetOp>(get) || isScalar(get->getResult(0)) ||
        findUpdates(get->getResult(0)).empty())
      continue;
    isWanted = true;
    if (get->getBlock() == slice->getBlock() && slice->isBeforeInBlock(get) &&
        llvm::all_of(slice->getUsers(), [&](Operation *user) {
          return dominance.properlyDominates(get, user);
        }))
      slice->moveAfter(get);
  }
  if (!isWanted)
    return;
  auto others = llvm::filter_to_vector(array.getUsers(), [&](Operation *user) {
    return user != slice && !isa<ArrayLengthOp>(user);
  });
  if (!isUsedFrom(slice, array, others))
    slice.setDrops(true);
}

/// Visits the ops that are left, each after those that dominate it.
void Taker::forEachOp(function_ref<void(Operation *)> visit) {
  SmallVector<Operation *> ops;
  for (Block *block : getReversePostOrder(function.getBody()))
    llvm::append_range(ops, llvm::make_pointer_range(*block));
  for (Operation *op : ops)
    if (!erased.contains(op))
      visit(op);
  for (Operation *op : erased)
    op->dropAllReferences();
  for (Operation *op : erased)
    op->erase();
  erased.clear();
  aliases.clear();
  guessed.clear();
}

void Taker::run() {
  forEachOp([&](Operation *op) {
    if (!isProjection(op) || isScalar(op->getResult(0)) ||
        findUpdates(op->getResult(0)).empty())
      return;
    if (auto get = dyn_cast<ArrayGetOp>(op))
      reuseRead(get);
    else
      gatherReads(op);
  });
  forEachOp([&](Operation *op) {
    if (auto call = dyn_cast<CallOp>(op))
      vacateEntry(call, symbols, dominance, postDominance);
  });
  forEachOp([&](Operation *op) {
    if (isWrite(op))
      takeEarly(op);
  });
  forEachOp([&](Operation *op) {
    if (auto slice = dyn_cast<ArraySliceOp>(op))
      dropCutElements(slice);
  });
}

namespace {
struct TakeElementsPass
    : lamfork::lam::impl::TakeElementsBase<TakeElementsPass> {
  void runOnOperation() override {
    if (failed(requirePlainControlFlow(getOperation())))
      return signalPassFailure();
    Equivalence equivalence(getOperation());
    SymbolTable symbols(getOperation());
    for (func::FuncOp function : getDefinitions(getOperation()))
      Taker(function, symbols, equivalence).run();
  }
};
} // namespace
