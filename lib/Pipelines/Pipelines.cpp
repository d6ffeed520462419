// The order of the MLIR passes.

#include "lamfork/Pipelines/Pipelines.h"

#include "lamfork/Conversion/ChorToNet/ChorToNet.h"
#include "lamfork/Conversion/LamToLLVM/LamToLLVM.h"
#include "lamfork/Conversion/NetToLLVM/NetToLLVM.h"
#include "lamfork/Dialect/Lam/Transforms/Passes.h"
#include "lamfork/Dialect/Net/Transforms/Passes.h"

#include "mlir/Pass/PassManager.h"
#include "mlir/Pass/PassRegistry.h"

using namespace mlir;
using namespace lamfork;

void pipelines::buildChorOptimizationPipeline(OpPassManager &passes) {}

/// From values to counted references. Ops of other dialects pass through if
/// they have no regions and no successors.
static void addLamPasses(OpPassManager &passes) {
  passes.addPass(lam::createOutlineLambdas());
  passes.addPass(lam::createMonomorphize());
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
  addLamPasses(passes);
  passes.addPass(createConvertLamToLLVM());
}

void pipelines::buildNetToLLVMPipeline(OpPassManager &passes) {
  passes.addPass(createChorEPP());
  passes.addPass(net::createPinThreads());
  passes.addPass(net::createOutlineRealForks());
  passes.addPass(net::createExpand());
  addLamPasses(passes);
  passes.addPass(createConvertNetToLLVM());
}

void pipelines::registerPipelines() {
  PassPipelineRegistration<>("chor-optimize", "Optimise a choreography",
                             buildChorOptimizationPipeline);
  PassPipelineRegistration<>("lam-to-llvm-pipeline",
                             "Lower local code to the LLVM dialect",
                             buildLamToLLVMPipeline);
  PassPipelineRegistration<>("net-to-llvm-pipeline",
                             "Lower projected code to the LLVM dialect",
                             buildNetToLLVMPipeline);
}
