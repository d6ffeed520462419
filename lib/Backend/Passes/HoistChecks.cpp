// Makes the checks of a loop once, before it, and runs a twin without them.

#include "Loops.h"
#include "lamfork/Backend/Passes.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Transforms/InstCombine/InstCombine.h"
#include "llvm/Transforms/Scalar/IndVarSimplify.h"
#include "llvm/Transforms/Scalar/LICM.h"
#include "llvm/Transforms/Scalar/LoopPassManager.h"
#include "llvm/Transforms/Scalar/SimplifyCFG.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Local.h"
#include "llvm/Transforms/Utils/LoopUtils.h"
#include "llvm/Transforms/Utils/ScalarEvolutionExpander.h"

using namespace llvm;
using namespace lamfork;

/// Once a check is gone, the load that it protected can leave the loop, and the
/// checks that use the loaded value can follow: `grid[i][j]` takes two turns.
static constexpr unsigned maxTurns = 6;
static constexpr unsigned maxMaskBits = 28;

namespace {
/// A condition that should have the value `expected` in every round.
struct Check {
  /// The branch that makes it, or a flag that is carried round the loop.
  Instruction *site;
  Value *condition;
  bool expected;
  /// For `index < length`, the index and the number of the last round.
  const SCEVAddRecExpr *index = nullptr;
  const SCEV *length = nullptr;
  const SCEV *lastRound = nullptr;
  /// For `(x & mask) < limit`, where neither of these changes in the loop.
  Value *mask = nullptr;
  Value *limit = nullptr;
};

class LoopChecks {
public:
  LoopChecks(Loop &loop, ScalarEvolution &evolution, DominatorTree &dominators)
      : loop(loop), evolution(evolution), dominators(dominators),
        expander(evolution, "guard") {}

  /// Finds the checks that can be hoisted, and whether there are any.
  bool find();

  /// Builds, in the preheader, whether all of them pass.
  Value *buildGuard();

  ArrayRef<Check> get() const { return checks; }

private:
  const SCEV *getLastRound();
  bool isGuardedByCounter(BasicBlock *block);
  bool addMasked(BranchInst &branch, ICmpInst &compare, bool expected);
  void addBranch(BranchInst &branch, Value *condition, bool expected);
  Value *buildRangeGuard(const Check &check, IRBuilder<> &builder);

  Loop &loop;
  ScalarEvolution &evolution;
  DominatorTree &dominators;
  SCEVExpander expander;
  SmallVector<Check> checks;
};
} // namespace

/// Whether a flag, once true, stays so.
static bool staysTrue(PHINode &flag, const Loop &loop) {
  SmallSetVector<Value *, 8> values;
  values.insert(flag.getIncomingValueForBlock(loop.getLoopLatch()));
  for (size_t next = 0; next < values.size(); ++next) {
    if (values[next] == &flag || match(values[next], PatternMatch::m_One()))
      continue;
    auto *phi = dyn_cast<PHINode>(values[next]);
    if (!phi || !loop.contains(phi) || phi->getParent() == loop.getHeader())
      return false;
    values.insert_range(phi->incoming_values());
  }
  return true;
}

/// By an exit that is no check. Another exit may come sooner.
const SCEV *LoopChecks::getLastRound() {
  SmallVector<BasicBlock *> exiting;
  loop.getExitingBlocks(exiting);
  for (BasicBlock *block : reverse(exiting)) {
    auto *branch = dyn_cast<BranchInst>(block->getTerminator());
    const SCEV *count = evolution.getExitCount(&loop, block);
    if (branch && !getRareSuccessor(*branch) &&
        !isa<SCEVCouldNotCompute>(count) && count->getType()->isIntegerTy(64) &&
        expander.isSafeToExpand(count))
      return count;
  }
  return nullptr;
}

/// In `if i > 0 { xs[i - 1] }`, the check would fail for rounds that skip it.
bool LoopChecks::isGuardedByCounter(BasicBlock *block) {
  if (dominators.dominates(block, loop.getLoopLatch()))
    return false;
  for (DomTreeNode *node = dominators[block]->getIDom();
       node && loop.contains(node->getBlock()); node = node->getIDom()) {
    auto *branch = dyn_cast<BranchInst>(node->getBlock()->getTerminator());
    if (!branch || !branch->isConditional() ||
        loop.isLoopExiting(node->getBlock()))
      continue;
    auto *compare = dyn_cast<CmpInst>(branch->getCondition());
    if (!compare || any_of(compare->operands(), [&](Value *operand) {
          return evolution.isSCEVable(operand->getType()) &&
                 isa<SCEVAddRecExpr>(evolution.getSCEV(operand));
        }))
      return true;
  }
  return false;
}

/// An index into a table is often masked to the table's length.
bool LoopChecks::addMasked(BranchInst &branch, ICmpInst &compare,
                           bool expected) {
  using namespace PatternMatch;
  CmpPredicate predicate;
  Value *left = nullptr, *mask = nullptr, *limit = nullptr;
  if (!match(&compare, m_c_ICmp(predicate, m_And(m_Value(left), m_Value(mask)),
                                m_Value(limit))))
    return false;
  if (!expected)
    predicate = CmpInst::getInversePredicate(predicate);
  if (!loop.isLoopInvariant(mask))
    mask = left;
  // A wider constant only drops a sign or high bits, and is no array's length.
  if (auto *constant = dyn_cast<ConstantInt>(mask);
      constant && constant->getValue().getActiveBits() > maxMaskBits)
    return false;
  if (CmpInst::Predicate(predicate) != CmpInst::ICMP_ULT ||
      !loop.isLoopInvariant(mask) || !loop.isLoopInvariant(limit))
    return false;
  checks.push_back({.site = &branch,
                    .condition = &compare,
                    .expected = expected,
                    .mask = mask,
                    .limit = limit});
  return true;
}

void LoopChecks::addBranch(BranchInst &branch, Value *condition,
                           bool expected) {
  if (isa<Constant>(condition))
    return;
  if (loop.isLoopInvariant(condition)) {
    checks.push_back({&branch, condition, expected});
    return;
  }
  auto *compare = dyn_cast<ICmpInst>(condition);
  if (!compare || !compare->getOperand(0)->getType()->isIntegerTy(64) ||
      isGuardedByCounter(branch.getParent()) ||
      addMasked(branch, *compare, expected))
    return;
  CmpInst::Predicate predicate =
      expected ? compare->getPredicate() : compare->getInversePredicate();
  const SCEV *index = evolution.getSCEV(compare->getOperand(0));
  const SCEV *length = evolution.getSCEV(compare->getOperand(1));
  if (!evolution.isLoopInvariant(length, &loop)) {
    std::swap(index, length);
    predicate = CmpInst::getSwappedPredicate(predicate);
  }
  // Each of these holds if 0 <= index < length, and LLVM rewrites to all.
  if (predicate != CmpInst::ICMP_ULT && predicate != CmpInst::ICMP_SLT &&
      predicate != CmpInst::ICMP_NE)
    return;
  auto *counter = dyn_cast<SCEVAddRecExpr>(index);
  const SCEV *lastRound = getLastRound();
  if (lastRound && counter && counter->getLoop() == &loop &&
      counter->isAffine() && evolution.isLoopInvariant(length, &loop) &&
      expander.isSafeToExpand(length) && expander.isSafeToExpand(counter))
    checks.push_back(
        {&branch, condition, expected, counter, length, lastRound});
}

bool LoopChecks::find() {
  for (PHINode &flag : loop.getHeader()->phis()) {
    Value *initial = flag.getIncomingValueForBlock(loop.getLoopPreheader());
    if (flag.getType()->isIntegerTy(1) && !isa<Constant>(initial) &&
        staysTrue(flag, loop) &&
        any_of(flag.users(), IsaPred<BranchInst, SelectInst, BinaryOperator>))
      checks.push_back({&flag, initial, true});
  }
  for (BasicBlock *block : loop.blocks())
    if (auto *branch = dyn_cast<BranchInst>(block->getTerminator()))
      if (std::optional<unsigned> rare = getRareSuccessor(*branch);
          rare && !loop.contains(branch->getSuccessor(*rare)))
        addBranch(*branch, branch->getCondition(), /*expected=*/*rare == 1);
  return !checks.empty();
}

/// The index moves in one direction, so its first and last values decide.
Value *LoopChecks::buildRangeGuard(const Check &check, IRBuilder<> &builder) {
  auto expand = [&](const SCEV *value) {
    return builder.CreateFreeze(expander.expandCodeFor(
        value, value->getType(), builder.GetInsertPoint()));
  };
  Value *first = expand(check.index->getStart());
  Value *step = expand(check.index->getStepRecurrence(evolution));
  Value *lastRound = expand(check.lastRound);
  Value *length = expand(check.length);
  Value *last = builder.CreateAdd(first, builder.CreateMul(step, lastRound));
  // Within these limits, an index that wraps around ends up negative.
  Value *isShort =
      builder.CreateICmpULT(lastRound, builder.getInt64(1LL << 36));
  Value *isFine = builder.CreateICmpULT(
      builder.CreateAdd(step, builder.getInt64(1LL << 24)),
      builder.getInt64(1LL << 25));
  return builder.CreateAnd({isShort, isFine, builder.CreateIsNotNeg(length),
                            builder.CreateICmpULT(first, length),
                            builder.CreateICmpULT(last, length)});
}

Value *LoopChecks::buildGuard() {
  IRBuilder<> builder(loop.getLoopPreheader()->getTerminator());
  SmallVector<Value *> passes;
  for (const Check &check : checks) {
    if (check.index) {
      passes.push_back(buildRangeGuard(check, builder));
    } else if (check.mask) {
      passes.push_back(
          builder.CreateFreeze(builder.CreateICmpULT(check.mask, check.limit)));
    } else {
      Value *value = builder.CreateFreeze(check.condition);
      passes.push_back(check.expected ? value : builder.CreateNot(value));
    }
  }
  return builder.CreateAnd(passes);
}

/// The original seldom runs, so it is not worth its size twice over.
static BasicBlock *copyAsFallback(Loop &loop) {
  LoopCopy copy = copyLoop(loop, "checked");
  LLVMContext &context = copy.latch->getContext();
  MDNode *plain = MDNode::get(
      context, MDString::get(context, "llvm.loop.disable_nonforced"));
  copy.latch->getTerminator()->setMetadata(
      LLVMContext::MD_loop,
      makePostTransformationMetadata(context, nullptr, {}, plain));
  return copy.preheader;
}

namespace {
/// The changes to one loop, which wait until all loops have been analysed.
struct Plan {
  Loop *loop;
  Value *guard;
  SmallVector<Check> checks;
};
} // namespace

static void carryOut(const Plan &plan, BasicBlock *&fallback) {
  if (!fallback)
    fallback = copyAsFallback(*plan.loop);
  enterOnlyIf(*plan.loop, plan.guard, fallback);
  for (const Check &check : plan.checks) {
    Constant *expected =
        ConstantInt::getBool(check.site->getContext(), check.expected);
    if (auto *branch = dyn_cast<BranchInst>(check.site))
      branch->setCondition(expected);
    else
      check.site->replaceAllUsesWith(expected);
  }
}

PreservedAnalyses HoistChecksPass::run(Function &function,
                                       FunctionAnalysisManager &analyses) {
  FunctionPassManager hoistLoads;
  hoistLoads.addPass(createFunctionToLoopPassAdaptor(LICMPass(LICMOptions()),
                                                     /*UseMemorySSA=*/true));

  // The preheader of the checked copy, by the header of the loop.
  DenseMap<BasicBlock *, BasicBlock *> fallbacks;
  for (unsigned turn = 0;
       turn < maxTurns && !analyses.getResult<LoopAnalysis>(function).empty();
       ++turn) {
    hoistLoads.run(function, analyses);
    SmallVector<Plan> plans;
    for (Loop *loop : getCopyableLoops(function, analyses)) {
      if (turn != 0 && !fallbacks.contains(loop->getHeader()))
        continue;
      LoopChecks checks(*loop,
                        analyses.getResult<ScalarEvolutionAnalysis>(function),
                        analyses.getResult<DominatorTreeAnalysis>(function));
      if (checks.find())
        plans.push_back({loop, checks.buildGuard(), to_vector(checks.get())});
    }
    if (plans.empty())
      break;
    for (const Plan &plan : plans)
      carryOut(plan, fallbacks[plan.loop->getHeader()]);
    for (const Plan &plan : plans)
      for (BasicBlock *block : plan.loop->blocks()) {
        SimplifyInstructionsInBlock(block);
        ConstantFoldTerminator(block, /*DeleteDeadConditions=*/true);
      }
    analyses.invalidate(function, PreservedAnalyses::none());
    EliminateUnreachableBlocks(function, nullptr, /*KeepOneInputPHIs=*/true);
  }
  if (fallbacks.empty())
    return PreservedAnalyses::none();

  FunctionPassManager cleanup;
  cleanup.addPass(InstCombinePass());
  cleanup.addPass(SimplifyCFGPass());
  cleanup.addPass(createFunctionToLoopPassAdaptor(IndVarSimplifyPass()));
  cleanup.run(function, analyses);
  return PreservedAnalyses::none();
}
