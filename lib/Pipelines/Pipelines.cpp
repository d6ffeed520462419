// The order of the MLIR passes.

#include "lamfork/Pipelines/Pipelines.h"

#include "lamfork/Backend/Debug/DebugInfo.h"
#include "lamfork/Conversion/ChorToNet/ChorToNet.h"
#include "lamfork/Conversion/LamToLLVM/LamToLLVM.h"
#include "lamfork/Conversion/NetToLLVM/NetToLLVM.h"
#include "lamfork/Dialect/Lam/Transforms/Passes.h"
#include "lamfork/Dialect/Net/Transforms/Passes.h"

#include "mlir/Pass/PassManager.h"
#include "mlir/Pass/PassRegistry.h"

using namespace mlir;
using namespace lamfork;
using pipelines::Debugging;

void pipelines::buildChorOptimizationPipeline(OpPassManager &passes) {}

/// From values to counted references. Ops of other dialects pass through if
/// they have no regions and no successors.
static void addLamPasses(OpPassManager &passes, Debugging debugging) {
  passes.addPass(lam::createOutlineLambdas());
  passes.addPass(lam::createMonomorphize());
  if (debugging != Debugging::Off)
    passes.addPass(
        createDescribeVariables({debugging == Debugging::Optimized}));
  passes.addPass(lam::createSpecializeClosures());
  passes.addPass(lam::createAssignSites());
  passes.addPass(lam::createLowerControlFlow());
  passes.addPass(lam::createInlineLeaves());
  passes.addPass(lam::createTakeElements());
  passes.addPass(lam::createFlatten());
  passes.addPass(lam::createFormTailCalls());
  passes.addPass(lam::createCountReferences());
  passes.addPass(lam::createProveUnique());
}

void pipelines::buildLamToLLVMPipeline(OpPassManager &passes) {
  addLamPasses(passes, Debugging::Off);
  passes.addPass(createConvertLamToLLVM());
}

void pipelines::buildNetToLLVMPipeline(OpPassManager &passes,
                                       Debugging debugging) {
  passes.addPass(createChorEPP());
  passes.addPass(net::createPinThreads());
  if (debugging != Debugging::Off)
    passes.addPass(createMarkVariables({debugging == Debugging::Optimized}));
  passes.addPass(net::createOutlineRealForks());
  passes.addPass(net::createExpand());
  addLamPasses(passes, debugging);
  passes.addPass(createConvertNetToLLVM());
}

void pipelines::registerPipelines() {
  PassPipelineRegistration<>("chor-optimize", "Optimise a choreography",
                             buildChorOptimizationPipeline);
  PassPipelineRegistration<>("lam-to-llvm-pipeline",
                             "Lower local code to the LLVM dialect",
                             buildLamToLLVMPipeline);
  PassPipelineRegistration<>(
      "net-to-llvm-pipeline", "Lower projected code to the LLVM dialect",
      [](OpPassManager &passes) { buildNetToLLVMPipeline(passes); });
}
