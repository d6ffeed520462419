// Shows the vectoriser that a loop reads an array only ahead of its writes.

#include "Loops.h"
#include "lamfork/Backend/Passes.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/Transforms/Utils/LoopUtils.h"
#include "llvm/Transforms/Utils/ScalarEvolutionExpander.h"

using namespace llvm;
using namespace lamfork;

/// In bytes. It is a mask, and no array is as long.
static constexpr uint64_t maxDistance = (uint64_t(1) << 48) - 1;

namespace {
/// A load that keeps step with the store, at a distance known only at run time.
struct Read {
  LoadInst *load;
  /// In bytes, in the direction in which the loop moves.
  const SCEV *distance;
  /// The same address, in a form from which the sign of the distance follows.
  Value *address = nullptr;
};

struct Plan {
  Loop *loop;
  const SCEVAddRecExpr *written;
  bool movesDown;
  SmallVector<Read> reads = {};
  Value *guard = nullptr;
};
} // namespace

/// Null if anything else in the loop writes to memory.
static StoreInst *findOnlyStore(Loop &loop) {
  StoreInst *only = nullptr;
  for (BasicBlock *block : loop.blocks())
    for (Instruction &instruction : *block) {
      if (!instruction.mayWriteToMemory())
        continue;
      if (only || !isa<StoreInst>(instruction))
        return nullptr;
      only = cast<StoreInst>(&instruction);
    }
  return only;
}

static std::optional<Plan> findReads(Loop &loop, ScalarEvolution &evolution,
                                     SCEVExpander &expander) {
  StoreInst *store = findOnlyStore(loop);
  if (!store || !loop.getExitingBlock() || hasDisableAllTransformsHint(&loop))
    return std::nullopt;
  auto *written =
      dyn_cast<SCEVAddRecExpr>(evolution.getSCEV(store->getPointerOperand()));
  if (!written || written->getLoop() != &loop ||
      !isa<SCEVConstant>(written->getStepRecurrence(evolution)) ||
      !expander.isSafeToExpand(written))
    return std::nullopt;

  Plan plan{&loop, written,
            evolution.isKnownNegative(written->getStepRecurrence(evolution))};
  for (BasicBlock *block : loop.blocks())
    for (Instruction &instruction : *block) {
      auto *load = dyn_cast<LoadInst>(&instruction);
      if (!load)
        continue;
      const SCEV *read = evolution.getSCEV(load->getPointerOperand());
      const SCEV *distance = plan.movesDown
                                 ? evolution.getMinusSCEV(written, read)
                                 : evolution.getMinusSCEV(read, written);
      if (!isa<SCEVCouldNotCompute, SCEVConstant>(distance) &&
          evolution.isLoopInvariant(distance, &loop) &&
          expander.isSafeToExpand(distance))
        plan.reads.push_back({load, distance});
    }
  return plan.reads.empty() ? std::nullopt : std::optional(plan);
}

/// The mask changes no distance that passes the guard, but LLVM's analysis of
/// dependences can see that its result is not negative.
static void buildGuardAndAddresses(Plan &plan, ScalarEvolution &evolution,
                                   SCEVExpander &expander) {
  IRBuilder<> builder(plan.loop->getLoopPreheader()->getTerminator());
  SmallVector<Value *> areAhead;
  for (Read &read : plan.reads) {
    Value *distance = builder.CreateFreeze(expander.expandCodeFor(
        read.distance, builder.getInt64Ty(), builder.GetInsertPoint()));
    areAhead.push_back(
        builder.CreateICmpULE(distance, builder.getInt64(maxDistance)));
    const SCEV *masked =
        evolution.getSCEV(builder.CreateAnd(distance, maxDistance));
    read.address = expander.expandCodeFor(
        evolution.getAddExpr(plan.written,
                             plan.movesDown ? evolution.getNegativeSCEV(masked)
                                            : masked),
        builder.getPtrTy(), read.load);
  }
  plan.guard = builder.CreateAnd(areAhead);
}

PreservedAnalyses ProveReadsAheadPass::run(Function &function,
                                           FunctionAnalysisManager &analyses) {
  SmallVector<Plan> plans;
  for (Loop *loop : getCopyableLoops(function, analyses)) {
    auto &evolution = analyses.getResult<ScalarEvolutionAnalysis>(function);
    SCEVExpander expander(evolution, "ahead");
    if (std::optional<Plan> plan = findReads(*loop, evolution, expander)) {
      buildGuardAndAddresses(*plan, evolution, expander);
      plans.push_back(*plan);
    }
  }
  for (const Plan &plan : plans) {
    enterOnlyIf(*plan.loop, plan.guard,
                copyLoop(*plan.loop, "behind").preheader);
    for (const Read &read : plan.reads)
      read.load->setOperand(LoadInst::getPointerOperandIndex(), read.address);
  }
  return plans.empty() ? PreservedAnalyses::all() : PreservedAnalyses::none();
}
