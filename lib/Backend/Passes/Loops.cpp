// What the passes that prepare innermost loops for the vectoriser share.

#include "Loops.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/ProfDataUtils.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Cloning.h"
#include "llvm/Transforms/Utils/LCSSA.h"
#include "llvm/Transforms/Utils/LoopSimplify.h"

using namespace llvm;
using namespace lamfork;

static constexpr size_t maxLoopInstructions = 300;
/// A function with more loops would take long, and each is likely to be cold.
static constexpr size_t maxLoops = 100;

/// Looks through the few blocks that LLVM puts on the exits of nested loops.
static bool endsInError(const BasicBlock *block) {
  for (unsigned steps = 0; block && steps < 8;
       ++steps, block = block->getSingleSuccessor())
    if (isa<UnreachableInst>(block->getTerminator()))
      return true;
  return false;
}

std::optional<unsigned> lamfork::getRareSuccessor(const BranchInst &branch) {
  if (!branch.isConditional())
    return std::nullopt;
  uint64_t weights[2] = {};
  bool hasWeights = extractBranchWeights(branch, weights[0], weights[1]);
  for (unsigned index : {0, 1})
    if (endsInError(branch.getSuccessor(index)) ||
        (hasWeights && weights[index] * 500 < weights[1 - index]))
      return index;
  return std::nullopt;
}

SmallVector<Loop *>
lamfork::getCopyableLoops(Function &function,
                          FunctionAnalysisManager &analyses) {
  if (analyses.getResult<LoopAnalysis>(function).empty())
    return {};
  analyses.invalidate(function, LoopSimplifyPass().run(function, analyses));
  analyses.invalidate(function, LCSSAPass().run(function, analyses));
  SmallVector<Loop *> loops;
  for (Loop *loop :
       analyses.getResult<LoopAnalysis>(function).getLoopsInPreorder()) {
    size_t size = 0;
    for (BasicBlock *block : loop->blocks())
      size += block->size();
    if (loop->isInnermost() && loop->isLoopSimplifyForm() &&
        size <= maxLoopInstructions)
      loops.push_back(loop);
  }
  if (loops.size() > maxLoops)
    return {};
  return loops;
}

LoopCopy lamfork::copyLoop(Loop &loop, StringRef name) {
  BasicBlock *preheader = loop.getLoopPreheader();
  Function *function = preheader->getParent();
  ValueToValueMapTy copies;
  auto *entry = BasicBlock::Create(function->getContext(), name, function);
  BranchInst::Create(loop.getHeader(), entry);
  copies[preheader] = entry;
  SmallVector<BasicBlock *> blocks{entry};
  for (BasicBlock *block : loop.blocks()) {
    blocks.push_back(CloneBasicBlock(block, copies, "." + name, function));
    copies[block] = blocks.back();
  }
  remapInstructionsInBlocks(blocks, copies);
  for (auto [block, copy] : zip(loop.blocks(), drop_begin(blocks)))
    for (BasicBlock *exit : successors(block))
      if (!loop.contains(exit))
        for (PHINode &phi : exit->phis()) {
          Value *value = phi.getIncomingValueForBlock(block);
          Value *copied = copies.lookup(value);
          phi.addIncoming(copied ? copied : value, copy);
        }
  return {entry, cast<BasicBlock>(copies[loop.getLoopLatch()])};
}

void lamfork::enterOnlyIf(Loop &loop, Value *guard, BasicBlock *otherwise) {
  BasicBlock *guardBlock = loop.getLoopPreheader();
  BasicBlock *preheader =
      guardBlock->splitBasicBlock(guardBlock->getTerminator());
  ReplaceInstWithInst(guardBlock->getTerminator(),
                      BranchInst::Create(preheader, otherwise, guard));
}
