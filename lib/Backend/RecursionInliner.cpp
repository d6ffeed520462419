// Inlines small recursive functions into themselves.

#include "RecursionInliner.h"

#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

/// No function grows past this many instructions.
static constexpr unsigned sizeBudget = 256;
static constexpr unsigned maxLevels = 4;

static SmallVector<CallInst *> findSelfCalls(Function &function) {
  SmallVector<CallInst *> calls;
  for (Instruction &instruction : instructions(function))
    if (auto *call = dyn_cast<CallInst>(&instruction))
      if (call->getCalledFunction() == &function && !call->isMustTailCall())
        calls.push_back(call);
  return calls;
}

static bool unrollRecursion(Function &function) {
  if (function.isDeclaration() || function.hasFnAttribute(Attribute::NoInline))
    return false;
  unsigned bodySize = function.getInstructionCount();
  SmallVector<CallInst *> calls = findSelfCalls(function);
  auto nextLevelFits = [&] {
    return !calls.empty() &&
           function.getInstructionCount() + calls.size() * bodySize <=
               sizeBudget;
  };
  if (!nextLevelFits())
    return false;

  ValueToValueMapTy mapping;
  Function *original = CloneFunction(&function, mapping);
  for (unsigned level = 0; level < maxLevels && nextLevelFits(); ++level) {
    for (CallInst *call : calls) {
      call->setCalledFunction(original);
      InlineFunctionInfo info;
      if (!InlineFunction(*call, info).isSuccess())
        call->setCalledFunction(&function);
    }
    calls = findSelfCalls(function);
  }
  original->eraseFromParent();
  return true;
}

PreservedAnalyses
lamfork::RecursionInlinerPass::run(Module &module,
                                   ModuleAnalysisManager &analyses) {
  FunctionAnalysisManager &functionAnalyses =
      analyses.getResult<FunctionAnalysisManagerModuleProxy>(module)
          .getManager();
  bool changed = false;
  for (Function &function : module) {
    if (!unrollRecursion(function))
      continue;
    changed = true;
    functionAnalyses.invalidate(function, PreservedAnalyses::none());
    cleanup.run(function, functionAnalyses);
  }
  return changed ? PreservedAnalyses::none() : PreservedAnalyses::all();
}
