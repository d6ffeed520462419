// Tells updates when their object is known to be unique.
//
// Only a retain in the same function can add a lasting reference to an object
// that the function owns: a callee that keeps an argument does not borrow it.
// The exception is one that keeps it only in a rare call, such as a real fork.

#include "lamfork/Basic/Graph.h"
#include "lamfork/Dialect/Lam/Analysis/Stage.h"
#include "lamfork/Dialect/Lam/IR/LamMemoryOps.h"
#include "lamfork/Dialect/Lam/Transforms/Passes.h"
#include "lamfork/Dialect/Lam/Utils/ControlFlow.h"
#include "lamfork/Dialect/Lam/Utils/Functions.h"

#include "mlir/Dialect/Arith/IR/Arith.h"

namespace lamfork::lam {
#define GEN_PASS_DEF_PROVEUNIQUE
#include "lamfork/Dialect/Lam/Transforms/Passes.h.inc"
} // namespace lamfork::lam

using namespace mlir;
using namespace lamfork::lam;

/// The number of blocks that one search for a retain looks at.
static constexpr unsigned maxSearchedBlocks = 256;

namespace {
class Prover {
public:
  Prover(func::FuncOp function, const DenseSet<StringAttr> &keepers)
      : function(function), keepers(keepers) {}

  void run();

private:
  Value getProof(Value object, Operation *user);
  bool mayBeRetainedBefore(Value object, Operation *user);
  Value getTrue();

  func::FuncOp function;
  const DenseSet<StringAttr> &keepers;
  /// The first retain of each object in each block.
  DenseMap<std::pair<Value, Block *>, Operation *> retains;
  DenseSet<Value> retained;
  /// The flag that goes with a block argument.
  DenseMap<Value, Value> flags;
  SmallVector<BlockArgument> incomplete;
  Value trueValue;
};
} // namespace

Value Prover::getTrue() {
  if (!trueValue) {
    auto builder = OpBuilder::atBlockBegin(&function.front());
    trueValue = arith::ConstantOp::create(builder, function.getLoc(),
                                          builder.getBoolAttr(true));
  }
  return trueValue;
}

bool Prover::mayBeRetainedBefore(Value object, Operation *user) {
  if (!retained.contains(object))
    return false;
  if (Operation *retain = retains.lookup({object, user->getBlock()});
      retain && retain->isBeforeInBlock(user))
    return true;
  SmallVector<Block *> worklist{user->getBlock()};
  SmallPtrSet<Block *, 16> visited;
  while (!worklist.empty()) {
    Block *block = worklist.pop_back_val();
    if (block == object.getParentBlock())
      continue;
    for (Block *predecessor : block->getPredecessors()) {
      if (retains.contains({object, predecessor}) ||
          visited.size() == maxSearchedBlocks)
        return true;
      if (visited.insert(predecessor).second)
        worklist.push_back(predecessor);
    }
  }
  return false;
}

/// A flag that is true only if `object` is unique at `user`; null for false.
Value Prover::getProof(Value object, Operation *user) {
  auto argument = dyn_cast<BlockArgument>(object);
  if (argument ? argument.getOwner()->isEntryBlock()
               : !isa<BufferGrowOp, BufferNewOp, BufferOwnOp, CellOwnOp>(
                     object.getDefiningOp()))
    return {};
  if (mayBeRetainedBefore(object, user))
    return {};
  if (auto grow = object.getDefiningOp<BufferGrowOp>())
    return grow.getUnique();
  if (!argument)
    return getTrue();
  Value &flag = flags[object];
  if (!flag) {
    flag = argument.getOwner()->addArgument(
        IntegerType::get(function.getContext(), 1), argument.getLoc());
    incomplete.push_back(argument);
  }
  return flag;
}

void Prover::run() {
  // The result of a select is retained under its own name.
  for (Operation &op : function.getOps())
    if (auto call = dyn_cast<func::CallOp>(op);
        isa<RetainOp, arith::SelectOp>(op) ||
        (call && keepers.contains(call.getCalleeAttr().getAttr())))
      for (Value object : op.getOperands()) {
        retains.try_emplace({object, op.getBlock()}, &op);
        retained.insert(object);
      }
  for (Operation &op : function.getOps()) {
    auto prove = [&](auto own) {
      if (Value proof = getProof(op.getOperand(0), &op))
        own.getProvenMutable().assign(proof);
    };
    if (auto own = dyn_cast<BufferOwnOp>(op))
      prove(own);
    else if (auto grow = dyn_cast<BufferGrowOp>(op))
      prove(grow);
    else if (auto own = dyn_cast<CellOwnOp>(op))
      prove(own);
  }

  // In the order in which the flags were added, so that the operands match.
  for (size_t next = 0; next < incomplete.size(); ++next) {
    BlockArgument argument = incomplete[next];
    for (BlockOperand &edge : argument.getOwner()->getUses()) {
      SuccessorOperands operands =
          cast<BranchOpInterface>(edge.getOwner())
              .getSuccessorOperands(edge.getOperandNumber());
      Value object = operands[argument.getArgNumber()];
      Value proof = getProof(object, edge.getOwner());
      if (!proof) {
        OpBuilder builder(edge.getOwner());
        proof = IsUniqueOp::create(builder, argument.getLoc(), object);
      }
      operands.append(proof);
    }
  }
}

/// The functions that may keep what they borrow: the callers, near and far, of
/// those that are kept out of line.
static DenseSet<StringAttr> findKeepers(ModuleOp module) {
  lamfork::Graph<StringAttr> callers;
  SmallVector<StringAttr> outOfLine;
  for (func::FuncOp function : getDefinitions(module)) {
    if (function.getNoInline())
      outOfLine.push_back(function.getSymNameAttr());
    for (func::CallOp call : function.getOps<func::CallOp>())
      callers.addEdge(call.getCalleeAttr().getAttr(),
                      function.getSymNameAttr());
  }
  return callers.findReachable(outOfLine);
}

namespace {
struct ProveUniquePass : lamfork::lam::impl::ProveUniqueBase<ProveUniquePass> {
  void runOnOperation() override {
    if (failed(requireCounts(getOperation())) ||
        failed(requirePlainControlFlow(getOperation())))
      return signalPassFailure();
    DenseSet<StringAttr> keepers = findKeepers(getOperation());
    for (func::FuncOp function : getDefinitions(getOperation()))
      Prover(function, keepers).run();
  }
};
} // namespace
