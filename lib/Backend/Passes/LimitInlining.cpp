// Forbids the inlining that would only make a program slow to compile.

#include "lamfork/Backend/Passes.h"

#include "llvm/ADT/SCCIterator.h"
#include "llvm/Analysis/CallGraph.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"

using namespace llvm;

// Sizes are counts of instructions.

/// A callee of this size is no larger than its call.
static constexpr unsigned trivialSize = 5;
/// About the most that LLVM inlines at a function's only call, and at others.
static constexpr unsigned maxSizeAtOnlyCall = 3'000;
static constexpr unsigned maxSizeAtAnyCall = 150;
/// What inlining may add to a function, outside its loops and inside them.
static constexpr unsigned maxGrowthOutsideLoops = 5'000;
static constexpr unsigned maxGrowthInLoops = 12'000;

namespace {
struct Call {
  CallBase *instruction;
  Function *callee;
  bool isInLoop;
};

struct Summary {
  /// The direct calls of functions that the module defines.
  SmallVector<Call> calls;
  /// With what will be inlined.
  unsigned size = 0;
  /// Whether a loop, a recursion or an unknown caller may lead here.
  bool mayRepeat = false;
};

using Summaries = MapVector<Function *, Summary>;
} // namespace

static SmallVector<Call> findCalls(Function &function) {
  SmallPtrSet<BasicBlock *, 16> inLoops;
  for (auto blocks = scc_begin(&function); !blocks.isAtEnd(); ++blocks)
    if (blocks.hasCycle())
      inLoops.insert_range(*blocks);
  SmallVector<Call> calls;
  for (BasicBlock &block : function)
    for (Instruction &instruction : block)
      if (auto *call = dyn_cast<CallBase>(&instruction))
        if (Function *callee = call->getCalledFunction();
            callee && !callee->isDeclaration())
          calls.push_back({call, callee, inLoops.contains(&block)});
  return calls;
}

static bool hasUnknownCallers(const Function &function) {
  bool isCalledOnceByRuntime = is_contained(
      {"lamfork_init", "lamfork_main", "lamfork_fini"}, function.getName());
  return function.hasAddressTaken() ||
         (!function.hasLocalLinkage() && !isCalledOnceByRuntime);
}

/// Lists callees before their callers.
static Summaries summarize(CallGraph &graph) {
  Summaries summaries;
  for (auto nodes = scc_begin(&graph); !nodes.isAtEnd(); ++nodes)
    for (CallGraphNode *node : *nodes)
      if (Function *function = node->getFunction();
          function && !function->isDeclaration())
        summaries[function] = {
            findCalls(*function), function->getInstructionCount(),
            nodes.hasCycle() || hasUnknownCallers(*function)};
  for (auto &[function, summary] : reverse(summaries))
    for (const Call &call : summary.calls)
      summaries[call.callee].mayRepeat |= summary.mayRepeat || call.isInLoop;
  return summaries;
}

static bool isFastPath(const Function &function) {
  return function.getName().starts_with("lamfork_");
}

static void limitInlining(Summary &caller, const Summaries &summaries) {
  unsigned outsideLoops = maxGrowthOutsideLoops, inLoops = maxGrowthInLoops;
  for (const Call &call : caller.calls) {
    unsigned size = summaries.find(call.callee)->second.size;
    if (size <= trivialSize || call.instruction->isNoInline())
      continue;
    unsigned growth = std::min(
        size, call.callee->hasOneUse() ? maxSizeAtOnlyCall : maxSizeAtAnyCall);
    unsigned &budget = call.isInLoop ? inLoops : outsideLoops;
    bool mayRepeat = caller.mayRepeat || call.isInLoop;
    if (growth > budget || (!mayRepeat && isFastPath(*call.callee))) {
      call.instruction->setIsNoInline();
      continue;
    }
    budget -= growth;
    caller.size += growth;
  }
}

PreservedAnalyses
lamfork::LimitInliningPass::run(Module &module,
                                ModuleAnalysisManager &analyses) {
  Summaries summaries =
      summarize(analyses.getResult<CallGraphAnalysis>(module));
  for (auto &[function, summary] : summaries)
    limitInlining(summary, summaries);
  return PreservedAnalyses::all();
}
