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
#include "llvm/Transforms/Utils/Cloning.h"
#include "llvm/Transforms/Utils/Local.h"
#include "llvm/Transforms/Utils/LoopUtils.h"
#include "llvm/Transforms/Utils/ScalarEvolutionExpander.h"

using namespace llvm;
using namespace lamfork;

/// Once a check is gone, the load that it protected can leave the loop, and the
/// checks that use the loaded value can follow: `grid[i][j]` takes two turns.
static constexpr unsigned maxTurns = 6;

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
      isGuardedByCounter(branch.getParent()))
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
    Value *value = check.index ? buildRangeGuard(check, builder)
                               : builder.CreateFreeze(check.condition);
    passes.push_back(check.index || check.expected ? value
                                                   : builder.CreateNot(value));
  }
  return builder.CreateAnd(passes);
}

/// Copies a loop as it is, and gives the copy's preheader, which nothing
/// reaches.
static BasicBlock *copyLoop(Loop &loop) {
  BasicBlock *preheader = loop.getLoopPreheader();
  Function *function = preheader->getParent();
  ValueToValueMapTy copies;
  auto *entry = BasicBlock::Create(function->getContext(), "checked", function);
  BranchInst::Create(loop.getHeader(), entry);
  copies[preheader] = entry;
  SmallVector<BasicBlock *> blocks{entry};
  for (BasicBlock *block : loop.blocks()) {
    blocks.push_back(CloneBasicBlock(block, copies, ".checked", function));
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

  // It seldom runs, so it is not worth its size twice over.
  auto *latch = cast<BasicBlock>(copies[loop.getLoopLatch()]);
  LLVMContext &context = function->getContext();
  MDNode *plain = MDNode::get(
      context, MDString::get(context, "llvm.loop.disable_nonforced"));
  latch->getTerminator()->setMetadata(
      LLVMContext::MD_loop,
      makePostTransformationMetadata(context, nullptr, {}, plain));
  return entry;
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
    fallback = copyLoop(*plan.loop);
  BasicBlock *guardBlock = plan.loop->getLoopPreheader();
  BasicBlock *preheader =
      guardBlock->splitBasicBlock(guardBlock->getTerminator());
  ReplaceInstWithInst(guardBlock->getTerminator(),
                      BranchInst::Create(preheader, fallback, plan.guard));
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
