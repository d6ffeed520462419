// Moves the rare calls of a loop into an outer loop.
//
// The loop's header leads into a copy of the loop without its rare blocks. The
// copy leaves for the original wherever one of those is needed, and the
// original finishes that round and comes back to the header.

#include "Loops.h"
#include "lamfork/Backend/Passes.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Transforms/Scalar/EarlyCSE.h"
#include "llvm/Transforms/Scalar/InstSimplifyPass.h"
#include "llvm/Transforms/Scalar/SimplifyCFG.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Cloning.h"
#include "llvm/Transforms/Utils/SSAUpdater.h"

using namespace llvm;
using namespace lamfork;

using Blocks = SmallSetVector<BasicBlock *, 16>;

/// The blocks of a round that takes no rare branch.
static Blocks getUsualBlocks(const Loop &loop) {
  Blocks usual;
  usual.insert(loop.getHeader());
  for (size_t next = 0; next < usual.size(); ++next) {
    Instruction *terminator = usual[next]->getTerminator();
    auto *branch = dyn_cast<BranchInst>(terminator);
    std::optional<unsigned> rare =
        branch ? getRareSuccessor(*branch) : std::nullopt;
    for (auto [index, successor] : enumerate(successors(terminator)))
      if (index != rare && loop.contains(successor))
        usual.insert(successor);
  }
  return usual;
}

static bool hasCall(const BasicBlock *block) {
  return any_of(*block, [](const Instruction &instruction) {
    return isa<CallBase>(instruction) && !isa<IntrinsicInst>(instruction) &&
           instruction.mayWriteToMemory();
  });
}

/// Makes the uses of `original` outside the copy see whichever ran last.
static void joinDefinitions(Instruction &original, Instruction &copy) {
  SSAUpdater updater;
  updater.Initialize(original.getType(), original.getName());
  updater.AddAvailableValue(original.getParent(), &original);
  updater.AddAvailableValue(copy.getParent(), &copy);
  for (Use &use : make_early_inc_range(original.uses()))
    if (auto *user = cast<Instruction>(use.getUser());
        isa<PHINode>(user) || user->getParent() != original.getParent())
      updater.RewriteUse(use);
}

static void split(const Blocks &usual) {
  BasicBlock *header = usual.front();
  ValueToValueMapTy copies;
  SmallVector<BasicBlock *> fast;
  for (BasicBlock *block : usual) {
    fast.push_back(
        CloneBasicBlock(block, copies, ".fast", header->getParent()));
    copies[block] = fast.back();
  }
  remapInstructionsInBlocks(fast, copies);

  SmallVector<std::pair<Instruction *, Instruction *>> pairs;
  for (auto [block, copy] : zip(usual, fast)) {
    for (auto [first, second] : zip(*block, *copy))
      pairs.emplace_back(&first, &second);
    for (PHINode &phi : copy->phis())
      phi.removeIncomingValueIf(
          [&](unsigned index) {
            return !is_contained(fast, phi.getIncomingBlock(index));
          },
          /*DeletePHIIfEmpty=*/false);
    for (BasicBlock *successor : successors(block))
      if (!usual.contains(successor))
        for (PHINode &phi : successor->phis())
          phi.addIncoming(phi.getIncomingValueForBlock(block), copy);
  }

  header->splitBasicBlock(header->getFirstNonPHIIt());
  header->getTerminator()->setSuccessor(0, fast.front());
  for (PHINode &phi : header->phis())
    cast<PHINode>(copies[&phi])->addIncoming(&phi, header);
  for (auto [original, copy] : pairs)
    if (!original->use_empty())
      joinDefinitions(*original, *copy);
}

PreservedAnalyses SplitRarePathsPass::run(Function &function,
                                          FunctionAnalysisManager &analyses) {
  SmallVector<Blocks> chosen;
  for (Loop *loop : getCopyableLoops(function, analyses))
    if (Blocks usual = getUsualBlocks(*loop);
        usual.contains(loop->getLoopLatch()) && none_of(usual, hasCall) &&
        any_of(loop->blocks(), hasCall))
      chosen.push_back(std::move(usual));
  if (chosen.empty())
    return PreservedAnalyses::all();
  for (const Blocks &usual : chosen)
    split(usual);
  EliminateUnreachableBlocks(function);
  analyses.invalidate(function, PreservedAnalyses::none());

  // In the copy, an update is now seen to leave its array where it is.
  FunctionPassManager cleanup;
  cleanup.addPass(InstSimplifyPass());
  cleanup.addPass(SimplifyCFGPass());
  cleanup.addPass(EarlyCSEPass(/*UseMemorySSA=*/true));
  cleanup.addPass(SimplifyCFGPass());
  cleanup.run(function, analyses);
  return PreservedAnalyses::none();
}
