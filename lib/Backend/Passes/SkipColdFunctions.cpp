// Spares a large program the costliest passes on code that seldom runs.

#include "Repetition.h"
#include "lamfork/Backend/Passes.h"

#include "llvm/Analysis/CallGraph.h"
#include "llvm/IR/Module.h"

using namespace llvm;

/// A smaller program is compiled quickly anyway.
static constexpr unsigned minModuleInstructions = 10'000;

PreservedAnalyses
lamfork::SkipColdFunctionsPass::run(Module &module,
                                    ModuleAnalysisManager &analyses) {
  if (module.getInstructionCount() < minModuleInstructions)
    return PreservedAnalyses::all();
  for (auto &[function, summary] :
       findRepetition(analyses.getResult<CallGraphAnalysis>(module))) {
    if (summary.hasLoop || summary.repeats || summary.hasUnknownCallers)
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
