// Inlines small recursive functions into themselves.

#include "lamfork/Backend/Passes.h"

#include "llvm/Analysis/DomTreeUpdater.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

/// No function grows past this many instructions.
static constexpr unsigned sizeBudget = 320;
static constexpr unsigned maxLevels = 4;
static constexpr unsigned maxCheapSize = 12;

static SmallVector<CallInst *> findSelfCalls(Function &function) {
  SmallVector<CallInst *> calls;
  for (Instruction &instruction : instructions(function))
    if (auto *call = dyn_cast<CallInst>(&instruction))
      if (call->getCalledFunction() == &function && !call->isMustTailCall())
        calls.push_back(call);
  return calls;
}

static bool isCheap(BasicBlock *block) {
  return block->size() <= maxCheapSize &&
         none_of(*block, [](Instruction &instruction) {
           return instruction.mayHaveSideEffects() ||
                  isa<CallInst>(instruction);
         });
}

/// The two sides of a fork meet before their results are combined and returned.
/// With a copy of that ending, the last call of the fused side can become a
/// loop.
static bool separateEndings(Function &function) {
  bool changed = false;
  for (CallInst *call : findSelfCalls(function)) {
    BasicBlock *side = call->getParent();
    BasicBlock *ending = side->getSingleSuccessor();
    BasicBlock *exit = ending ? ending->getSingleSuccessor() : nullptr;
    if (!exit || !isa<ReturnInst>(exit->getFirstNonPHIIt()) ||
        exit->getSinglePredecessor() || ending->getSinglePredecessor() ||
        !isCheap(ending))
      continue;
    ValueToValueMapTy copies;
    DomTreeUpdater noTree(DomTreeUpdater::UpdateStrategy::Eager);
    BasicBlock *copy = DuplicateInstructionsInSplitBetween(
        ending, side, ending->getTerminator(), copies, noTree);
    for (PHINode &result : exit->phis()) {
      Value *value = result.getIncomingValueForBlock(ending);
      Value *copied = copies.lookup(value);
      result.addIncoming(copied ? copied : value, copy);
    }
    ending->removePredecessor(copy);
    copy->getTerminator()->setSuccessor(0, exit);
    changed = true;
  }
  return changed;
}

/// Replaces each of the `calls` with the body of `copy`, a stand-in for their
/// callee.
static void inlineCopy(ArrayRef<CallInst *> calls, Function &copy) {
  for (CallInst *call : calls) {
    Function *callee = call->getCalledFunction();
    call->setCalledFunction(&copy);
    InlineFunctionInfo info;
    if (!InlineFunction(*call, info).isSuccess())
      call->setCalledFunction(callee);
  }
}

/// If `function` starts with a cheap test that may return at once, this gives
/// the number of the successor where it goes on instead.
static std::optional<unsigned> findGeneralCase(Function &function) {
  auto *test = dyn_cast<BranchInst>(function.front().getTerminator());
  if (!test || !test->isConditional() || !isCheap(&function.front()))
    return std::nullopt;
  for (unsigned index : {0, 1})
    if (BasicBlock *exit = test->getSuccessor(index);
        isa<ReturnInst>(exit->getTerminator()) && isCheap(exit))
      return 1 - index;
  return std::nullopt;
}

/// Cuts `copy` down to its base case, and a call of `function` for the rest.
static void keepOnlyBaseCase(Function &copy, unsigned generalCase,
                             Function &function) {
  Instruction *test = copy.front().getTerminator();
  IRBuilder<> builder(BasicBlock::Create(copy.getContext(), "", &copy));
  builder.SetCurrentDebugLocation(test->getDebugLoc());
  CallInst *call = builder.CreateCall(
      &function, SmallVector<Value *>(make_pointer_range(copy.args())));
  call->setCallingConv(function.getCallingConv());
  builder.Insert(ReturnInst::Create(
      copy.getContext(), call->getType()->isVoidTy() ? nullptr : call));
  test->getSuccessor(generalCase)->removePredecessor(&copy.front());
  test->setSuccessor(generalCase, builder.GetInsertBlock());
  EliminateUnreachableBlocks(copy);
}

static bool isSmallAndRecursive(Function &function) {
  return !function.hasFnAttribute(Attribute::NoInline) &&
         function.getInstructionCount() <= sizeBudget &&
         !findSelfCalls(function).empty();
}

static void unrollRecursion(Function &function) {
  unsigned bodySize = function.getInstructionCount();
  SmallVector<CallInst *> calls = findSelfCalls(function);
  ValueToValueMapTy mapping;
  Function *copy = CloneFunction(&function, mapping);
  for (unsigned level = 0; level < maxLevels; ++level) {
    if (function.getInstructionCount() + calls.size() * bodySize > sizeBudget)
      break;
    inlineCopy(calls, *copy);
    calls = findSelfCalls(function);
  }
  // Most calls of a branching recursion end at once, and this spares them.
  if (std::optional<unsigned> generalCase = findGeneralCase(*copy)) {
    keepOnlyBaseCase(*copy, *generalCase, function);
    inlineCopy(calls, *copy);
  }
  copy->eraseFromParent();
}

PreservedAnalyses
lamfork::InlineRecursionPass::run(Module &module,
                                  ModuleAnalysisManager &analyses) {
  FunctionAnalysisManager &functionAnalyses =
      analyses.getResult<FunctionAnalysisManagerModuleProxy>(module)
          .getManager();
  bool changed = false;
  for (Function &function : module) {
    if (!isSmallAndRecursive(function))
      continue;
    auto simplify = [&] {
      functionAnalyses.invalidate(function, PreservedAnalyses::none());
      cleanup.run(function, functionAnalyses);
    };
    if (separateEndings(function))
      simplify();
    unrollRecursion(function);
    simplify();
    changed = true;
  }
  return changed ? PreservedAnalyses::none() : PreservedAnalyses::all();
}
