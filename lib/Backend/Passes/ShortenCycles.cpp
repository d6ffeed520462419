// Has the small links of a cycle of calls inlined first.

#include "lamfork/Backend/Passes.h"

#include "llvm/ADT/SCCIterator.h"
#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/Analysis/CallGraph.h"
#include "llvm/IR/Module.h"

using namespace llvm;

/// Enough instructions to work out the arguments of a call.
static constexpr unsigned maxLinkSize = 12;

static bool isSmall(const Function *function) {
  return function && function->size() == 1 &&
         function->front().size() <= maxLinkSize &&
         !function->hasFnAttribute(Attribute::NoInline);
}

PreservedAnalyses
lamfork::ShortenCyclesPass::run(Module &module,
                                ModuleAnalysisManager &analyses) {
  CallGraph &graph = analyses.getResult<CallGraphAnalysis>(module);
  SmallPtrSet<CallGraphNode *, 16> inCycles;
  for (const std::vector<CallGraphNode *> &cycle :
       make_range(scc_begin(&graph), scc_end(&graph))) {
    if (cycle.size() == 1)
      continue;
    inCycles.insert_range(cycle);
    auto mayCallLink = [&](const CallGraphNode::CallRecord &call) {
      return inCycles.contains(call.second);
    };
    // Links that each called two others would double the code at every step.
    for (CallGraphNode *node : cycle)
      if (isSmall(node->getFunction()) && count_if(*node, mayCallLink) == 1)
        node->getFunction()->addFnAttr(Attribute::AlwaysInline);
  }
  return PreservedAnalyses::all();
}
