// Walking and tidying the blocks of a function.

#include "lamfork/Dialect/Lam/Utils/ControlFlow.h"

#include "lamfork/Dialect/Lam/Utils/Functions.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/PatternMatch.h"
#include "mlir/IR/RegionGraphTraits.h"
#include "mlir/Transforms/RegionUtils.h"
#include "llvm/ADT/PostOrderIterator.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;

SmallVector<Block *> lam::getReversePostOrder(Region &region) {
  return llvm::to_vector(llvm::ReversePostOrderTraversal(&region.front()));
}

void lam::eraseDeadOps(Region &region) {
  for (Block *block : llvm::post_order(&region.front()))
    for (Operation &op : llvm::make_early_inc_range(llvm::reverse(*block))) {
      for (Region &nested : op.getRegions())
        if (!nested.empty())
          eraseDeadOps(nested);
      if (isOpTriviallyDead(&op))
        op.erase();
    }
}

bool lam::isUsedFrom(Operation *point, Value value,
                     ArrayRef<Operation *> users) {
  Block *block = point->getBlock();
  SmallVector<Block *> worklist{block};
  for (Operation *user : users) {
    if (user->getBlock() == block && !user->isBeforeInBlock(point))
      return true;
    worklist.push_back(user->getBlock());
  }
  SmallPtrSet<Block *, 16> liveIn;
  while (!worklist.empty())
    if (Block *next = worklist.pop_back_val();
        next != value.getParentBlock() && liveIn.insert(next).second)
      llvm::append_range(worklist, next->getPredecessors());
  return llvm::any_of(block->getSuccessors(),
                      [&](Block *next) { return liveIn.contains(next); });
}

Value lam::getIncoming(BlockArgument argument, BlockOperand &edge) {
  return cast<BranchOpInterface>(edge.getOwner())
      .getSuccessorOperands(edge.getOperandNumber())[argument.getArgNumber()];
}

/// The only value other than itself that `argument` gets; null if it gets more.
static Value getOnlyIncoming(BlockArgument argument) {
  Value only;
  for (BlockOperand &edge : argument.getOwner()->getUses()) {
    Value incoming = getIncoming(argument, edge);
    if (incoming == argument)
      continue;
    if (only && only != incoming)
      return {};
    only = incoming;
  }
  return only;
}

void lam::forwardBlockArguments(Region &region) {
  SetVector<BlockArgument> worklist;
  for (Block *block : llvm::post_order(&region.front()))
    if (!block->isEntryBlock())
      worklist.insert_range(block->getArguments());

  DenseSet<Value> forwarded;
  while (!worklist.empty()) {
    BlockArgument argument = worklist.pop_back_val();
    Value only =
        forwarded.contains(argument) ? Value() : getOnlyIncoming(argument);
    if (!only)
      continue;
    for (OpOperand &use : argument.getUses())
      if (auto branch = dyn_cast<BranchOpInterface>(use.getOwner()))
        if (auto next =
                branch.getSuccessorBlockArgument(use.getOperandNumber()))
          worklist.insert(*next);
    argument.replaceAllUsesWith(only);
    forwarded.insert(argument);
  }

  for (Block &block : llvm::drop_begin(region)) {
    SmallVector<unsigned> kept;
    for (BlockArgument argument : block.getArguments())
      if (!forwarded.contains(argument))
        kept.push_back(argument.getArgNumber());
    if (kept.size() == block.getNumArguments())
      continue;
    for (BlockOperand &edge : block.getUses()) {
      SuccessorOperands operands =
          cast<BranchOpInterface>(edge.getOwner())
              .getSuccessorOperands(edge.getOperandNumber());
      operands.getMutableForwardedOperands().assign(llvm::map_to_vector(
          kept, [&](unsigned index) { return operands[index]; }));
    }
    block.eraseArguments(
        [&](BlockArgument argument) { return forwarded.contains(argument); });
  }
}

LogicalResult lam::requirePlainControlFlow(ModuleOp module) {
  IRRewriter rewriter(module.getContext());
  for (func::FuncOp function : getDefinitions(module)) {
    (void)eraseUnreachableBlocks(rewriter, function.getBody());
    for (Operation &op : function.getOps())
      if (op.getNumRegions() != 0 ||
          (op.getNumSuccessors() != 0 &&
           !isa<cf::BranchOp, cf::CondBranchOp, cf::SwitchOp>(op)))
        return op.emitOpError("must be lowered to the cf dialect first");
  }
  return success();
}

void lam::splitLongBlocks(Region &region) {
  static constexpr unsigned maxOps = 256;
  for (Block &block : llvm::make_early_inc_range(region)) {
    SmallVector<Operation *> cuts;
    for (auto [index, op] : llvm::enumerate(block.without_terminator()))
      if (index != 0 && index % maxOps == 0)
        cuts.push_back(&op);
    for (Operation *cut : llvm::reverse(cuts)) {
      Block *rest = block.splitBlock(cut);
      auto builder = OpBuilder::atBlockEnd(&block);
      cf::BranchOp::create(builder, cut->getLoc(), rest);
    }
  }
}
