// Spares a large program the costliest passes on code that seldom runs.

#include "Repetition.h"
#include "lamfork/Backend/Passes.h"

#include "llvm/Analysis/CallGraph.h"
#include "llvm/IR/Module.h"

using namespace llvm;

/// A smaller program is compiled quickly anyway.
static constexpr unsigned minModuleInstructions = 10'000;
/// Among more blocks, few can be hot. The code generator would share constants
/// between them all, and allocating registers for those takes quadratic time.
static constexpr size_t maxBlocks = 2'000;

PreservedAnalyses
lamfork::SkipColdFunctionsPass::run(Module &module,
                                    ModuleAnalysisManager &analyses) {
  if (module.getInstructionCount() < minModuleInstructions)
    return PreservedAnalyses::all();
  for (auto &[function, summary] :
       findRepetition(analyses.getResult<CallGraphAnalysis>(module))) {
    bool mayBeHot =
        summary.hasLoop || summary.repeats || summary.hasUnknownCallers;
    if (mayBeHot && function->size() <= maxBlocks)
      continue;
    for (Attribute::AttrKind conflicting :
         {Attribute::AlwaysInline, Attribute::MinSize,
          Attribute::OptimizeForSize})
      function->removeFnAttr(conflicting);
    function->addFnAttr(Attribute::OptimizeNone);
    function->addFnAttr(Attribute::NoInline);
  }
  return PreservedAnalyses::all();
}
