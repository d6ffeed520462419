// Keeps the first round of an updating loop with the others.

#include "lamfork/Backend/Passes.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Instructions.h"
#include "llvm/Transforms/Utils/LoopUtils.h"

using namespace llvm;

/// LLVM peels no more off a loop that it takes to have lost this many rounds.
static constexpr unsigned manyRounds = 1000;

static bool hasFlag(const Loop &loop) {
  return any_of(loop.getHeader()->phis(), [](const PHINode &phi) {
    return phi.getType()->isIntegerTy(1);
  });
}

/// One with more, such as a swap, is seldom vectorised and gains by peeling.
static bool hasOneStore(const Loop &loop) {
  size_t stores = 0;
  for (BasicBlock *block : loop.blocks())
    stores += count_if(*block, IsaPred<StoreInst>);
  return stores == 1;
}

PreservedAnalyses lamfork::ForbidPeelingPass::run(Loop &loop,
                                                  LoopAnalysisManager &,
                                                  LoopStandardAnalysisResults &,
                                                  LPMUpdater &) {
  if (loop.isInnermost() && hasFlag(loop) && hasOneStore(loop))
    addStringMetadataToLoop(&loop, "llvm.loop.peeled.count", manyRounds);
  return PreservedAnalyses::all();
}
