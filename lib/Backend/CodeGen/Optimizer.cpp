// LLVM's optimisation pipeline, with lamfork's additions and the sanitizers.

#include "../Passes/FastLoops.h"
#include "../Passes/RecursionInliner.h"
#include "lamfork/Backend/Backend.h"

#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Passes/StandardInstrumentations.h"
#include "llvm/Target/TargetMachine.h"
#include "llvm/Transforms/Instrumentation/AddressSanitizer.h"
#include "llvm/Transforms/Instrumentation/BoundsChecking.h"
#include "llvm/Transforms/Instrumentation/ThreadSanitizer.h"

using namespace llvm;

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

/// Parts of LLVM take quadratic time in a function's length. One of thousands
/// of statements is a table or a script, and its time goes into what it calls.
static void leaveHugeFunctionsAlone(Module &module) {
  constexpr unsigned maxInstructions = 30'000;
  constexpr unsigned maxCalls = 3'000;
  for (Function &function : module) {
    SmallVector<CallBase *> calls;
    for (Instruction &instruction : instructions(function))
      if (auto *call = dyn_cast<CallBase>(&instruction);
          call && !isa<IntrinsicInst>(call))
        calls.push_back(call);
    if (function.getInstructionCount() <= maxInstructions &&
        calls.size() <= maxCalls)
      continue;
    function.addFnAttr(Attribute::OptimizeNone);
    function.addFnAttr(Attribute::NoInline);
    for (CallBase *call : calls)
      call->setIsNoInline();
  }
}

static OptimizationLevel toLevel(unsigned number) {
  const OptimizationLevel levels[] = {
      OptimizationLevel::O0, OptimizationLevel::O1, OptimizationLevel::O2,
      OptimizationLevel::O3};
  return levels[number];
}

void lamfork::optimize(Module &module, TargetMachine &target,
                       const BackendOptions &options) {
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

  // This comes after the inliner and the elimination of tail recursion, which
  // have by then reduced a cycle of calls to one function with a loop.
  if (options.optLevel >= 2)
    builder.registerOptimizerEarlyEPCallback([&](ModulePassManager &passes,
                                                 OptimizationLevel level,
                                                 ThinOrFullLTOPhase phase) {
      passes.addPass(RecursionInlinerPass(
          builder.buildFunctionSimplificationPipeline(level, phase)));
    });

  if (options.optLevel >= 2)
    builder.registerVectorizerStartEPCallback(
        [](FunctionPassManager &passes, OptimizationLevel) {
          passes.addPass(SplitRarePathsPass());
          passes.addPass(HoistChecksPass());
        });

  ModulePassManager passes =
      builder.buildPerModuleDefaultPipeline(toLevel(options.optLevel));
  addSanitizer(passes, module, options.sanitizer);
  leaveHugeFunctionsAlone(module);
  passes.run(module, moduleAnalyses);
}
