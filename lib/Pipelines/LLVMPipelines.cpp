// The order of the LLVM passes: LLVM's own pipeline, lamfork's additions, and
// the sanitizers.

#include "lamfork/Pipelines/LLVMPipelines.h"

#include "lamfork/Backend/Passes.h"

#include "llvm/IR/Module.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Passes/StandardInstrumentations.h"
#include "llvm/Target/TargetMachine.h"
#include "llvm/Transforms/Instrumentation/AddressSanitizer.h"
#include "llvm/Transforms/Instrumentation/BoundsChecking.h"
#include "llvm/Transforms/Instrumentation/ThreadSanitizer.h"

using namespace llvm;
using namespace lamfork;

static void markDefinitions(Module &module, Attribute::AttrKind attribute) {
  for (Function &function : module)
    if (!function.isDeclaration())
      function.addFnAttr(attribute);
}

static void addSanitizer(ModulePassManager &passes, Module &module,
                         StringRef sanitizer) {
  if (sanitizer == "address") {
    markDefinitions(module, Attribute::SanitizeAddress);
    AddressSanitizerOptions options;
    // Frames on a fake stack would escape the measurement of the real ones.
    options.UseAfterReturn = AsanDetectStackUseAfterReturnMode::Never;
    passes.addPass(AddressSanitizerPass(options));
  } else if (sanitizer == "thread") {
    markDefinitions(module, Attribute::SanitizeThread);
    passes.addPass(ModuleThreadSanitizerPass());
    passes.addPass(createModuleToFunctionPassAdaptor(ThreadSanitizerPass()));
  } else if (sanitizer == "undefined") {
    // The language defines all arithmetic, so only accesses can go wrong.
    BoundsCheckingPass::Options options;
    options.Rt.emplace(/*MinRuntime=*/false, /*MayReturn=*/false,
                       /*HandlerPreserveAllRegs=*/false);
    passes.addPass(
        createModuleToFunctionPassAdaptor(BoundsCheckingPass(options)));
  }
}

static OptimizationLevel toLevel(unsigned number) {
  const OptimizationLevel levels[] = {
      OptimizationLevel::O0, OptimizationLevel::O1, OptimizationLevel::O2,
      OptimizationLevel::O3};
  return levels[number];
}

/// Runs on `module` the passes that `addPasses` adds.
static void
runPasses(Module &module, TargetMachine &target, const BackendOptions &options,
          function_ref<void(PassBuilder &, ModulePassManager &)> addPasses) {
  PipelineTuningOptions tuning;
  tuning.LoopVectorization = tuning.SLPVectorization = options.optLevel >= 2;
  PassInstrumentationCallbacks callbacks;
  OptNoneInstrumentation optNone(/*DebugLogging=*/false);
  optNone.registerCallbacks(callbacks);
  PassBuilder builder(&target, tuning, std::nullopt, &callbacks);

  LoopAnalysisManager loopAnalyses;
  FunctionAnalysisManager functionAnalyses;
  CGSCCAnalysisManager callGraphAnalyses;
  ModuleAnalysisManager moduleAnalyses;
  builder.registerLoopAnalyses(loopAnalyses);
  builder.registerFunctionAnalyses(functionAnalyses);
  builder.registerCGSCCAnalyses(callGraphAnalyses);
  builder.registerModuleAnalyses(moduleAnalyses);
  builder.crossRegisterProxies(loopAnalyses, functionAnalyses,
                               callGraphAnalyses, moduleAnalyses);

  ModulePassManager passes;
  addPasses(builder, passes);
  passes.run(module, moduleAnalyses);
}

static void extendDefaultPipeline(PassBuilder &builder, unsigned optLevel) {
  builder.registerPipelineEarlySimplificationEPCallback(
      [](ModulePassManager &passes, OptimizationLevel, ThinOrFullLTOPhase) {
        passes.addPass(LimitInliningPass());
      });
  if (optLevel < 2)
    return;
  builder.registerPipelineEarlySimplificationEPCallback(
      [](ModulePassManager &passes, OptimizationLevel, ThinOrFullLTOPhase) {
        passes.addPass(ShortenCyclesPass());
      });
  builder.registerLateLoopOptimizationsEPCallback(
      [](LoopPassManager &passes, OptimizationLevel) {
        passes.addPass(ForbidPeelingPass());
      });
  // This comes after the inliner and the elimination of tail recursion, which
  // have by then reduced a cycle of calls to one function with a loop.
  builder.registerOptimizerEarlyEPCallback(
      [&builder](ModulePassManager &passes, OptimizationLevel level,
                 ThinOrFullLTOPhase phase) {
        passes.addPass(SkipColdFunctionsPass());
        passes.addPass(InlineRecursionPass(
            builder.buildFunctionSimplificationPipeline(level, phase)));
        passes.addPass(NarrowStencilsPass());
      });
  builder.registerVectorizerStartEPCallback(
      [](FunctionPassManager &passes, OptimizationLevel) {
        passes.addPass(SplitRarePathsPass());
        passes.addPass(HoistChecksPass());
        passes.addPass(ProveReadsAheadPass());
      });
}

void pipelines::optimize(Module &module, TargetMachine &target,
                         const BackendOptions &options) {
  auto addPasses = [&](PassBuilder &builder, ModulePassManager &passes) {
    passes.addPass(CopyConstantTablesPass());
    passes.addPass(SkipHugeFunctionsPass());
    extendDefaultPipeline(builder, options.optLevel);
    passes.addPass(
        builder.buildPerModuleDefaultPipeline(toLevel(options.optLevel)));
    addSanitizer(passes, module, options.sanitizer);
  };
  runPasses(module, target, options, addPasses);
}

void pipelines::prepareForCodeGeneration(Module &module, TargetMachine &target,
                                         const BackendOptions &options) {
  auto addPasses = [&](PassBuilder &, ModulePassManager &passes) {
    passes.addPass(InsertStackChecksPass(options.resourceDirectory));
    passes.addPass(createModuleToFunctionPassAdaptor(RelaxTailCallsPass()));
  };
  runPasses(module, target, options, addPasses);
}
