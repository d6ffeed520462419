// Builds an array right behind the one that it is to be appended to.
//
// `a ++ push(b, x)` is `push(a ++ b, x)`, and a store is the same at a later
// index. So the append moves back to where the suffix starts, and the flattener
// then gives that no buffer.

#include "BuildInPlace.h"

#include "lamfork/Dialect/Lam/Utils/ControlFlow.h"
#include "lamfork/Dialect/Lam/Utils/Functions.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/IR/PatternMatch.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;

/// The ops that may be inlined for one suffix. More would take longer than the
/// allocation that is saved.
static constexpr size_t maxInlinedOps = 300;

namespace {
/// The values that a suffix goes through, found by walking back from its use.
struct History {
  SetVector<Value> versions;
  /// Whether each path from the prefix starts one array, and has one version of
  /// it at a time. Otherwise the prefix would be copied along with it.
  bool isLinear = true;
};
} // namespace

/// The array that `op` gives a new version of, or null.
static Value getUpdated(Operation *op) {
  if (auto set = dyn_cast<ArraySetOp>(op); set && set.getUnchecked())
    return set.getArray();
  auto push = dyn_cast<ArrayPushOp>(op);
  return push ? Value(push.getArray()) : Value();
}

static History traceBack(ArrayAbsorbOp op) {
  History history;
  Value prefix = op.getArray();
  // The version at the end of each block; null before the suffix is started.
  DenseMap<Block *, Value> latest;
  SmallVector<std::pair<Block *, Value>> worklist{
      {op->getBlock(), op.getSuffix()}};
  while (!worklist.empty()) {
    auto [block, version] = worklist.pop_back_val();
    if (auto [known, isNew] = latest.try_emplace(block, version); !isNew) {
      history.isLinear &= known->second == version;
      continue;
    }
    while (version && version.getParentBlock() == block) {
      history.versions.insert(version);
      Operation *definition = version.getDefiningOp();
      if (!definition)
        break;
      if (Operation *start = prefix.getDefiningOp())
        history.isLinear &=
            start->getBlock() != block || start->isBeforeInBlock(definition);
      version = getUpdated(definition);
    }
    if (block == prefix.getParentBlock()) {
      history.isLinear &= !version;
      continue;
    }
    for (BlockOperand &edge : block->getUses())
      worklist.emplace_back(
          edge.getOwner()->getBlock(),
          version && version.getParentBlock() == block
              ? getIncoming(cast<BlockArgument>(version), edge)
              : version);
  }
  return history;
}

/// The ops that give the first version.
static SmallVector<Operation *> getSources(const History &history) {
  SmallVector<Operation *> sources;
  for (Value version : history.versions)
    if (Operation *op = version.getDefiningOp(); op && !getUpdated(op))
      sources.push_back(op);
  return sources;
}

static bool leadsToNextVersion(OpOperand &use, const History &history) {
  Operation *user = use.getOwner();
  if (auto branch = dyn_cast<BranchOpInterface>(user)) {
    auto argument = branch.getSuccessorBlockArgument(use.getOperandNumber());
    return argument && history.versions.contains(*argument);
  }
  return getUpdated(user) == use.get() &&
         history.versions.contains(user->getResult(0));
}

static bool isOnlyBuiltFor(ArrayAbsorbOp op, const History &history) {
  for (Value version : history.versions)
    for (OpOperand &use : version.getUses())
      if (&use != &op.getSuffixMutable() && !leadsToNextVersion(use, history))
        return false;
  return history.isLinear;
}

static void moveAppendToSources(ArrayAbsorbOp op, const History &history) {
  IRRewriter rewriter(op);
  Value prefix = op.getArray();
  SmallVector<Operation *> sources = getSources(history);
  rewriter.setInsertionPointAfterValue(prefix);
  Value base = ArrayLengthOp::create(rewriter, op.getLoc(), prefix);
  for (Value version : history.versions)
    if (auto set = version.getDefiningOp<ArraySetOp>()) {
      rewriter.setInsertionPoint(set);
      set.getIndexMutable().assign(
          arith::AddIOp::create(rewriter, set.getLoc(), base, set.getIndex()));
    }
  for (Operation *source : sources) {
    Value start = source->getResult(0);
    if (source->getNumOperands() == 0) {
      rewriter.replaceOp(source, prefix);
      continue;
    }
    rewriter.setInsertionPointAfter(source);
    auto both = ArrayAppendOp::create(rewriter, op.getLoc(), prefix, start,
                                      op.getSite());
    start.replaceAllUsesExcept(both, both);
  }
  rewriter.setInsertionPoint(op);
  Value nothing = ArrayMakeOp::create(rewriter, op.getLoc(), prefix.getType(),
                                      ValueRange());
  rewriter.replaceOp(op, {op.getSuffix(), nothing});
}

/// One that absorbs keeps its own chance to, and is not the caller itself.
static bool canInline(func::FuncOp callee) {
  return !callee.isExternal() && !callee.getNoInline() &&
         getTypeParams(callee).empty() &&
         callee.getOps<ArrayAbsorbOp>().empty();
}

void lam::buildInPlace(ArrayAbsorbOp op, SymbolTable &symbols) {
  size_t inlinedOps = 0;
  while (true) {
    History history = traceBack(op);
    if (!isOnlyBuiltFor(op, history))
      return;
    SmallVector<Operation *> sources = getSources(history);
    llvm::erase_if(sources, llvm::IsaPred<ArrayAllocateOp, ArrayMakeOp>);
    if (sources.empty())
      return moveAppendToSources(op, history);
    if (!llvm::all_of(sources, llvm::IsaPred<CallOp>))
      return;

    auto call = cast<CallOp>(sources.front());
    auto callee = symbols.lookup<func::FuncOp>(call.getCalleeAttr().getAttr());
    inlinedOps += countOps(callee);
    if (inlinedOps > maxInlinedOps || !canInline(callee))
      return;
    inlineCall(call, callee);
  }
}
