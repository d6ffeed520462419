// Finds the code that may run often.

#include "Repetition.h"

#include "llvm/ADT/SCCIterator.h"
#include "llvm/Analysis/CallGraph.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;
using namespace lamfork;

static Repetition summarize(Function &function, bool isRecursive) {
  SmallPtrSet<BasicBlock *, 16> inLoops;
  for (auto blocks = scc_begin(&function); !blocks.isAtEnd(); ++blocks)
    if (blocks.hasCycle())
      inLoops.insert_range(*blocks);
  bool isCalledOnceByRuntime = is_contained(
      {"lamfork_init", "lamfork_main", "lamfork_fini"}, function.getName());

  Repetition summary;
  summary.hasLoop = !inLoops.empty();
  summary.repeats = isRecursive;
  summary.hasUnknownCallers =
      function.hasAddressTaken() ||
      (!function.hasLocalLinkage() && !isCalledOnceByRuntime);
  for (BasicBlock &block : function)
    for (Instruction &instruction : block)
      if (auto *call = dyn_cast<CallBase>(&instruction))
        if (Function *callee = call->getCalledFunction();
            callee && !callee->isDeclaration())
          summary.calls.push_back({call, callee, inLoops.contains(&block)});
  return summary;
}

MapVector<Function *, Repetition> lamfork::findRepetition(CallGraph &graph) {
  MapVector<Function *, Repetition> summaries;
  for (auto nodes = scc_begin(&graph); !nodes.isAtEnd(); ++nodes)
    for (CallGraphNode *node : *nodes)
      if (Function *function = node->getFunction();
          function && !function->isDeclaration())
        summaries[function] = summarize(*function, nodes.hasCycle());
  for (auto &[function, caller] : reverse(summaries))
    for (const Repetition::Call &call : caller.calls) {
      Repetition &callee = summaries.find(call.callee)->second;
      callee.repeats |= caller.repeats || call.isInLoop;
      callee.hasUnknownCallers |= caller.hasUnknownCallers;
    }
  return summaries;
}
