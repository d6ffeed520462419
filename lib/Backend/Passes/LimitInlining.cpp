// Forbids the inlining that would only make a program slow to compile.

#include "Repetition.h"
#include "lamfork/Backend/Passes.h"

#include "llvm/Analysis/CallGraph.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace lamfork;

// Sizes are counts of instructions.

/// A callee of this size is no larger than its call.
static constexpr unsigned trivialSize = 5;
/// About the most that LLVM inlines at a function's only call, and at others.
static constexpr unsigned maxSizeAtOnlyCall = 3'000;
static constexpr unsigned maxSizeAtAnyCall = 150;
/// What inlining may add to a function, outside its loops and inside them.
static constexpr unsigned maxGrowthOutsideLoops = 5'000;
static constexpr unsigned maxGrowthInLoops = 12'000;

/// The heap's fast paths are tiny, and insist on being inlined. The others,
/// such as a send, take longer than the call through a pointer that leads to
/// them.
static bool isWorthInlining(const Repetition::Call &call,
                            const Repetition &caller) {
  bool isFastPath = call.callee->getName().starts_with("lamfork_");
  return !isFastPath || call.isInLoop || caller.repeats ||
         (caller.hasUnknownCallers &&
          call.callee->hasFnAttribute(Attribute::AlwaysInline));
}

PreservedAnalyses LimitInliningPass::run(Module &module,
                                         ModuleAnalysisManager &analyses) {
  // With what will be inlined.
  DenseMap<Function *, unsigned> sizes;
  for (Function &function : module)
    sizes[&function] = function.getInstructionCount();

  for (auto &[function, caller] :
       findRepetition(analyses.getResult<CallGraphAnalysis>(module))) {
    unsigned outsideLoops = maxGrowthOutsideLoops, inLoops = maxGrowthInLoops;
    for (const Repetition::Call &call : caller.calls) {
      unsigned size = sizes.at(call.callee);
      if (size <= trivialSize || call.instruction->isNoInline())
        continue;
      unsigned growth =
          std::min(size, call.callee->hasOneUse() ? maxSizeAtOnlyCall
                                                  : maxSizeAtAnyCall);
      unsigned &budget = call.isInLoop ? inLoops : outsideLoops;
      if (growth > budget || !isWorthInlining(call, caller)) {
        call.instruction->setIsNoInline();
        continue;
      }
      budget -= growth;
      sizes[function] += growth;
    }
  }
  return PreservedAnalyses::all();
}
