// Walks all arms in step and emits each step once. At a receipt of a label the
// arms are regrouped by the labels that they allow, and each group goes on
// alone to the end of the branch. Ops that are not steps are emitted on demand.

#include "Merge.h"
#include "lamfork/Dialect/Net/IR/NetOps.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/IR/IRMapping.h"
#include "mlir/Transforms/RegionUtils.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/TypeSwitch.h"
#include "llvm/Support/SaveAndRestore.h"

#include <deque>

using namespace mlir;
using namespace lamfork;
using namespace lamfork::epp;

bool epp::isStep(Operation *op) {
  if (auto compute = dyn_cast<net::ComputeOp>(op))
    return !compute.getDerived();
  if (isa<lam::LambdaOp, net::AmIOp, net::YieldOp>(op))
    return false;
  // `net.self` counts, as it must not be put off until inside another thread.
  if (isa<net::NetDialect>(op->getDialect()))
    return true;
  if (op->getNumRegions() == 0)
    return !isMemoryEffectFree(op);
  return llvm::any_of(op->getRegions(), [](Region &region) {
    return llvm::any_of(region.getOps(),
                        [](Operation &inner) { return isStep(&inner); });
  });
}

Disagreement::Part::Part(Operation *op) : loc(op->getLoc()) {
  action = TypeSwitch<Operation *, Action>(op)
               .Case([](net::ComputeOp) { return Action::Compute; })
               .Case([](net::SendOp) { return Action::Send; })
               .Case([](net::RecvOp) { return Action::Receive; })
               .Case([](net::ChooseOp) { return Action::Select; })
               .Case([](net::AllowOp) { return Action::AwaitLabel; })
               .Case<net::ForkOp, net::ForkGroupOp, net::ShouldForkOp>(
                   [](Operation *) { return Action::Fork; })
               .Case<lam::CallOp, lam::ApplyOp, net::PositionOp, net::GatherOp,
                     net::ScatterOp, net::ExchangeOp, net::ShiftOp,
                     net::AllReduceOp>([](Operation *) { return Action::Call; })
               .Case([](scf::WhileOp) { return Action::Loop; })
               .Case<scf::IfOp, scf::IndexSwitchOp>(
                   [](Operation *) { return Action::Branch; })
               .Default(Action::Finish);
  if (Operation *fork = net::getEnclosingFork(op))
    thread = cast<NameLoc>(fork->getLoc()).getName();
}

namespace {

/// What an arm's values have become. A nested one covers the output from some
/// point to the end of that point's block.
struct Bindings {
  const Bindings *outer = nullptr;
  /// The value in the output.
  DenseMap<Value, Value> merged;
  /// For a result of a `net.allow`, what the arm that was entered yields.
  DenseMap<Value, Value> yielded;

  Value lookup(DenseMap<Value, Value> Bindings::*map, Value value) const {
    for (const Bindings *level = this; level; level = level->outer)
      if (Value found = (level->*map).lookup(value))
        return found;
    return {};
  }
};

/// A position in one of the arms.
struct Cursor {
  Region *arm;
  Bindings *bindings;
  Operation *op;
  /// The receipts whose arms it is in, and that it goes on after.
  SmallVector<net::AllowOp> receipts;

  Value resolve(Value value) const {
    while (Value yielded = bindings->lookup(&Bindings::yielded, value))
      value = yielded;
    return value;
  }
  bool isFromOutside(Value value) const {
    return !arm->isAncestor(value.getParentRegion());
  }
  bool atEnd() const { return op->hasTrait<OpTrait::IsTerminator>(); }
};

using Cursors = SmallVector<Cursor, 2>;
using Values = SmallVector<Value>;

class Merger {
public:
  explicit Merger(OpBuilder &builder) : builder(builder) {}

  Cursor startAt(Block *arm) {
    return {arm->getParent(), &allBindings.emplace_back(), &arm->front(), {}};
  }
  /// Merges up to the end of the cursors' region, and gives what it yields.
  FailureOr<Values> mergeRest(Cursors &cursors);

  std::optional<Disagreement> disagreement;

private:
  Cursor enter(const Cursor &cursor, Block &block);
  void seekStep(Cursor &cursor, bool everyOp);

  /// Merges the ops under the cursors into one.
  LogicalResult mergeOp(const Cursors &cursors);
  void copyOp(const Cursor &cursor);
  LogicalResult mergeRegion(const Cursors &cursors,
                            function_ref<Region &(Operation *)> getRegion,
                            Region &merged);
  LogicalResult mergeSameLabels(const Cursors &cursors);
  FailureOr<Values> mergeByLabel(const Cursors &cursors);

  FailureOr<Values> mergeOperands(const Cursors &cursors);
  Value mergeValue(const Cursors &cursors, Values values);
  void bindResults(const Cursors &cursors, Operation *merged);

  /// Blames the first cursor and another, unless something inside is to blame.
  LogicalResult disagree(const Cursors &cursors, const Cursor *other = nullptr);

  OpBuilder &builder;
  std::deque<Bindings> allBindings;
  /// Cleared while trying to merge two receipts without what follows them.
  bool mayDiverge = true;
};

} // namespace

/// Whether two ops are the same but for their operands and nested steps.
static bool areAlike(Operation *lhs, Operation *rhs) {
  if (lhs->getName() != rhs->getName() ||
      lhs->getNumOperands() != rhs->getNumOperands())
    return false;
  if (isa<net::AllowOp>(lhs))
    return true;
  if (lhs->getResultTypes() != rhs->getResultTypes() ||
      lhs->getNumRegions() != rhs->getNumRegions() ||
      lhs->getAttrDictionary() != rhs->getAttrDictionary())
    return false;
  if (isa<net::ComputeOp>(lhs))
    return OperationEquivalence::isRegionEquivalentTo(
        &lhs->getRegion(0), &rhs->getRegion(0),
        OperationEquivalence::IgnoreLocations);
  return llvm::equal(lhs->getRegions(), rhs->getRegions(),
                     [](Region &a, Region &b) {
                       return a.getArgumentTypes() == b.getArgumentTypes();
                     });
}

/// The first cursor whose op is unlike that of the first.
static const Cursor *findUnlike(const Cursors &cursors) {
  const Cursor &first = cursors.front();
  for (const Cursor &cursor : llvm::drop_begin(cursors))
    if (first.atEnd() ? !cursor.atEnd() : !areAlike(first.op, cursor.op))
      return &cursor;
  return nullptr;
}

LogicalResult Merger::disagree(const Cursors &cursors, const Cursor *other) {
  if (disagreement)
    return failure();
  if (!other)
    other = &cursors.back();
  disagreement = {Disagreement::Part(cursors.front().op),
                  Disagreement::Part(other->op)};
  if (cursors.front().atEnd() && other->atEnd())
    disagreement->first.action = disagreement->second.action =
        Disagreement::Action::GetValue;
  return failure();
}

Cursor Merger::enter(const Cursor &cursor, Block &block) {
  Bindings &nested = allBindings.emplace_back();
  nested.outer = cursor.bindings;
  return {cursor.arm, &nested, &block.front(), {}};
}

void Merger::seekStep(Cursor &cursor, bool everyOp) {
  while (cursor.atEnd() ? !cursor.receipts.empty()
                        : !everyOp && !isStep(cursor.op)) {
    if (cursor.atEnd()) {
      net::AllowOp receipt = cursor.receipts.pop_back_val();
      for (auto [result, value] :
           llvm::zip_equal(receipt.getResults(), cursor.op->getOperands()))
        cursor.bindings->yielded[result] = value;
      cursor.op = receipt;
    }
    cursor.op = cursor.op->getNextNode();
  }
}

FailureOr<Values> Merger::mergeRest(Cursors &cursors) {
  bool alone = cursors.size() == 1;
  while (true) {
    for (Cursor &cursor : cursors)
      seekStep(cursor, /*everyOp=*/alone);
    if (const Cursor *unlike = findUnlike(cursors))
      return disagree(cursors, unlike);

    if (cursors.front().atEnd()) {
      FailureOr<Values> results = mergeOperands(cursors);
      if (failed(results))
        return disagree(cursors);
      return results;
    }
    if (alone || !isa<net::AllowOp>(cursors.front().op)) {
      if (failed(mergeOp(cursors)))
        return disagree(cursors);
    } else if (failed(mergeSameLabels(cursors))) {
      disagreement.reset();
      if (!mayDiverge)
        return failure();
      return mergeByLabel(cursors);
    }
    for (Cursor &cursor : cursors)
      cursor.op = cursor.op->getNextNode();
  }
}

void Merger::bindResults(const Cursors &cursors, Operation *merged) {
  for (const Cursor &cursor : cursors)
    for (auto [result, value] :
         llvm::zip_equal(cursor.op->getResults(), merged->getResults()))
      cursor.bindings->merged[result] = value;
}

void Merger::copyOp(const Cursor &cursor) {
  SetVector<Value> used(llvm::from_range, cursor.op->getOperands());
  if (!cursor.op->hasTrait<OpTrait::IsIsolatedFromAbove>())
    getUsedValuesDefinedAbove(cursor.op->getRegions(), used);
  IRMapping mapping;
  for (Value value : used)
    mapping.map(value, mergeValue({cursor}, {value}));
  bindResults({cursor}, builder.clone(*cursor.op, mapping));
}

LogicalResult Merger::mergeOp(const Cursors &cursors) {
  assert(!findUnlike(cursors) && "only ops that are alike can be merged");
  if (cursors.size() == 1) {
    copyOp(cursors.front());
    return success();
  }
  FailureOr<Values> operands = mergeOperands(cursors);
  if (failed(operands))
    return failure();

  Operation *first = cursors.front().op;
  bool isWhole = isa<net::ComputeOp>(first);
  Operation *merged =
      isWhole ? builder.clone(*first) : builder.cloneWithoutRegions(*first);
  merged->setOperands(*operands);
  if (!isWhole) {
    // A label that arrives in there frees the rest of that region, and no more.
    llvm::SaveAndRestore contained(mayDiverge, true);
    for (Region &region : merged->getRegions()) {
      auto sameRegion = [&](Operation *op) -> Region & {
        return op->getRegion(region.getRegionNumber());
      };
      if (failed(mergeRegion(cursors, sameRegion, region)))
        return failure();
    }
  }
  bindResults(cursors, merged);
  return success();
}

LogicalResult Merger::mergeRegion(const Cursors &cursors,
                                  function_ref<Region &(Operation *)> getRegion,
                                  Region &merged) {
  OpBuilder::InsertionGuard guard(builder);
  Block &model = getRegion(cursors.front().op).front();
  Block *block = builder.createBlock(&merged);
  for (BlockArgument argument : model.getArguments())
    block->addArgument(argument.getType(), argument.getLoc());

  Cursors inner;
  for (const Cursor &cursor : cursors) {
    Block &source = getRegion(cursor.op).front();
    inner.push_back(enter(cursor, source));
    for (auto [argument, value] :
         llvm::zip_equal(source.getArguments(), block->getArguments()))
      inner.back().bindings->merged[argument] = value;
  }
  FailureOr<Values> results = mergeRest(inner);
  if (failed(results))
    return failure();
  builder.clone(model.back())->setOperands(*results);
  return success();
}

static Region *findArm(Operation *receipt, Attribute label) {
  auto allow = cast<net::AllowOp>(receipt);
  for (auto [candidate, arm] :
       llvm::zip_equal(allow.getLabels(), allow.getArms()))
    if (candidate == label)
      return &arm;
  return nullptr;
}

/// Receipts that agree arm by arm leave what follows them shared. Without this,
/// n such receipts in a row would be copied 2^n times.
LogicalResult Merger::mergeSameLabels(const Cursors &cursors) {
  auto first = cast<net::AllowOp>(cursors.front().op);
  for (const Cursor &cursor : cursors)
    if (cursor.op->getResultTypes() != first.getResultTypes() ||
        cursor.op->getNumRegions() != first->getNumRegions() ||
        !llvm::all_of(first.getLabels(), [&](Attribute label) {
          return findArm(cursor.op, label);
        }))
      return failure();
  FailureOr<Values> sender = mergeOperands(cursors);
  if (failed(sender))
    return failure();

  llvm::SaveAndRestore lockstep(mayDiverge, false);
  Operation *merged = builder.cloneWithoutRegions(*first);
  merged->setOperands(*sender);
  for (auto [label, arm] :
       llvm::zip_equal(first.getLabels(), merged->getRegions())) {
    auto sameLabel = [&](Operation *op) -> Region & {
      return *findArm(op, label);
    };
    if (failed(mergeRegion(cursors, sameLabel, arm))) {
      merged->erase();
      return failure();
    }
  }
  bindResults(cursors, merged);
  return success();
}

FailureOr<Values> Merger::mergeByLabel(const Cursors &cursors) {
  FailureOr<Values> sender = mergeOperands(cursors);
  if (failed(sender))
    return disagree(cursors);

  llvm::MapVector<Attribute, Cursors> groups;
  for (const Cursor &cursor : cursors) {
    auto receipt = cast<net::AllowOp>(cursor.op);
    for (auto [label, arm] :
         llvm::zip_equal(receipt.getLabels(), receipt.getArms())) {
      Cursor &entered = groups[label].emplace_back(enter(cursor, arm.front()));
      entered.receipts = cursor.receipts;
      entered.receipts.push_back(receipt);
    }
  }

  const Cursor &first = cursors.front();
  Operation *outermost = first.receipts.empty() ? first.op : first.receipts[0];
  Operation *end = outermost->getBlock()->getTerminator();
  auto merged = net::AllowOp::create(
      builder, first.op->getLoc(), end->getOperandTypes(), sender->front(),
      builder.getArrayAttr(llvm::to_vector(groups.keys())), groups.size());
  for (auto [group, arm] : llvm::zip_equal(groups.values(), merged.getArms())) {
    OpBuilder::InsertionGuard guard(builder);
    builder.createBlock(&arm);
    FailureOr<Values> results = mergeRest(group);
    if (failed(results))
      return failure();
    net::YieldOp::create(builder, end->getLoc(), *results);
  }
  return Values(merged.getResults());
}

FailureOr<Values> Merger::mergeOperands(const Cursors &cursors) {
  Values operands;
  for (unsigned index : llvm::seq(cursors.front().op->getNumOperands())) {
    Values candidates = llvm::map_to_vector(cursors, [&](const Cursor &cursor) {
      return cursor.op->getOperand(index);
    });
    if (!operands.emplace_back(mergeValue(cursors, std::move(candidates))))
      return failure();
  }
  return operands;
}

/// The one value that each cursor's value has become, or null.
Value Merger::mergeValue(const Cursors &cursors, Values values) {
  Values known;
  for (auto [cursor, value] : llvm::zip_equal(cursors, values)) {
    value = cursor.resolve(value);
    known.push_back(cursor.isFromOutside(value)
                        ? value
                        : cursor.bindings->lookup(&Bindings::merged, value));
  }
  if (known.front() && llvm::all_equal(known))
    return known.front();

  auto first = dyn_cast<OpResult>(values.front());
  Cursors definitions;
  for (auto [cursor, value] : llvm::zip_equal(cursors, values)) {
    auto result = dyn_cast<OpResult>(value);
    if (!result || result.getResultNumber() != first.getResultNumber() ||
        isStep(result.getOwner()))
      return {};
    // Of what was made before the branch, only literals and the like compare.
    if (cursor.isFromOutside(value) && result.getOwner()->getNumRegions() &&
        !isa<net::ComputeOp>(result.getOwner()))
      return {};
    definitions.push_back({cursor.arm, cursor.bindings, result.getOwner(), {}});
  }
  if (findUnlike(definitions) || failed(mergeOp(definitions)))
    return {};
  return cursors.front().bindings->merged.lookup(first);
}

std::variant<SmallVector<Value>, Disagreement>
epp::mergeArms(OpBuilder &builder, ArrayRef<Block *> arms) {
  Merger merger(builder);
  Cursors cursors;
  for (Block *arm : arms)
    cursors.push_back(merger.startAt(arm));
  FailureOr<Values> results = merger.mergeRest(cursors);
  if (failed(results)) {
    assert(merger.disagreement && "a merge that fails says where");
    return *merger.disagreement;
  }
  return std::move(*results);
}
