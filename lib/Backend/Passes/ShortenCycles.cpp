// Has the small links of a cycle of calls inlined first.

#include "lamfork/Backend/Passes.h"

#include "llvm/ADT/SCCIterator.h"
#include "llvm/Analysis/CallGraph.h"
#include "llvm/IR/Module.h"

using namespace llvm;

/// Enough instructions to work out the arguments of a call.
static constexpr unsigned maxLinkSize = 12;

static bool isLink(const Function &function) {
  return function.size() == 1 && function.front().size() <= maxLinkSize &&
         !function.hasFnAttribute(Attribute::NoInline);
}

PreservedAnalyses
lamfork::ShortenCyclesPass::run(Module &module,
                                ModuleAnalysisManager &analyses) {
  CallGraph &graph = analyses.getResult<CallGraphAnalysis>(module);
  for (const std::vector<CallGraphNode *> &cycle :
       make_range(scc_begin(&graph), scc_end(&graph))) {
    if (cycle.size() == 1)
      continue;
    for (CallGraphNode *node : cycle)
      if (Function *function = node->getFunction();
          function && isLink(*function))
        function->addFnAttr(Attribute::AlwaysInline);
  }
  return PreservedAnalyses::all();
}
