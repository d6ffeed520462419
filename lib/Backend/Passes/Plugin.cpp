// Lets LLVM's `opt` run each of lamfork's passes alone.

#include "lamfork/Backend/Passes.h"

#include "llvm/Passes/PassBuilder.h"
#include "llvm/Plugins/PassPlugin.h"

using namespace llvm;
using namespace lamfork;

template <typename Pass, typename Manager>
static void registerPass(PassBuilder &builder, StringLiteral name) {
  builder.registerPipelineParsingCallback(
      [name](StringRef wanted, Manager &passes,
             ArrayRef<PassBuilder::PipelineElement>) {
        if (wanted == name)
          passes.addPass(Pass());
        return wanted == name;
      });
}

static void registerPasses(PassBuilder &builder) {
  using OnModule = ModulePassManager;
  using OnFunction = FunctionPassManager;
  registerPass<CopyConstantTablesPass, OnModule>(
      builder, "lamfork-copy-constant-tables");
  registerPass<ForbidPeelingPass, LoopPassManager>(builder,
                                                   "lamfork-forbid-peeling");
  registerPass<HoistChecksPass, OnFunction>(builder, "lamfork-hoist-checks");
  registerPass<InlineRecursionPass, OnModule>(builder,
                                              "lamfork-inline-recursion");
  registerPass<InsertStackChecksPass, OnModule>(builder,
                                                "lamfork-insert-stack-checks");
  registerPass<LimitInliningPass, OnModule>(builder, "lamfork-limit-inlining");
  registerPass<NarrowStencilsPass, OnModule>(builder,
                                             "lamfork-narrow-stencils");
  registerPass<ProveReadsAheadPass, OnFunction>(builder,
                                                "lamfork-prove-reads-ahead");
  registerPass<RelaxTailCallsPass, OnFunction>(builder,
                                               "lamfork-relax-tail-calls");
  registerPass<ShortenCyclesPass, OnModule>(builder, "lamfork-shorten-cycles");
  registerPass<SkipColdFunctionsPass, OnModule>(builder,
                                                "lamfork-skip-cold-functions");
  registerPass<SkipHugeFunctionsPass, OnModule>(builder,
                                                "lamfork-skip-huge-functions");
  registerPass<SplitRarePathsPass, OnFunction>(builder,
                                               "lamfork-split-rare-paths");
}

extern "C" PassPluginLibraryInfo llvmGetPassPluginInfo() {
  return {LLVM_PLUGIN_API_VERSION, "lamfork", LAMFORK_VERSION, registerPasses};
}
