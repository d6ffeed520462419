// Keeps the vectors of a stencil at half a cache line.

#include "lamfork/Backend/Passes.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/IR/Module.h"

using namespace llvm;

static constexpr unsigned narrowBits = 256;
/// A loop with more is not vectorised, and would take long to look through.
static constexpr size_t maxLoads = 64;

/// Whether the loop reads an element that it also reads one or two rounds
/// later.
static bool readsNeighbours(Loop &loop, ScalarEvolution &evolution) {
  SmallSetVector<const SCEV *, 8> addresses;
  for (BasicBlock *block : loop.blocks())
    for (Instruction &instruction : *block)
      if (auto *load = dyn_cast<LoadInst>(&instruction);
          load && addresses.size() < maxLoads)
        addresses.insert(evolution.getSCEV(load->getPointerOperand()));
  return any_of(addresses, [&](const SCEV *address) {
    auto *moving = dyn_cast<SCEVAddRecExpr>(address);
    if (!moving || moving->getLoop() != &loop)
      return false;
    const SCEVAddRecExpr *next = moving->getPostIncExpr(evolution);
    return addresses.contains(next) ||
           addresses.contains(next->getPostIncExpr(evolution));
  });
}

static bool hasWideStencil(Function &function,
                           FunctionAnalysisManager &analyses) {
  return analyses.getResult<TargetIRAnalysis>(function).getRegisterBitWidth(
             TargetTransformInfo::RGK_FixedWidthVector) > narrowBits &&
         any_of(analyses.getResult<LoopAnalysis>(function).getLoopsInPreorder(),
                [&](Loop *loop) {
                  return loop->isInnermost() &&
                         readsNeighbours(
                             *loop, analyses.getResult<ScalarEvolutionAnalysis>(
                                        function));
                });
}

PreservedAnalyses
lamfork::NarrowStencilsPass::run(Module &module,
                                 ModuleAnalysisManager &analyses) {
  FunctionAnalysisManager &functionAnalyses =
      analyses.getResult<FunctionAnalysisManagerModuleProxy>(module)
          .getManager();
  for (Function &function : module) {
    if (function.isDeclaration() || function.hasOptNone() ||
        !hasWideStencil(function, functionAnalyses))
      continue;
    function.addFnAttr("prefer-vector-width", std::to_string(narrowBits));
    // Invalidating would keep the costs of the wider target.
    functionAnalyses.clear(function, function.getName());
  }
  return PreservedAnalyses::all();
}
