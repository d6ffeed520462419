// The order of the MLIR passes.

#include "lamfork/Pipelines/Pipelines.h"

#include "lamfork/Backend/Debug/DebugInfo.h"
#include "lamfork/Conversion/ChorToNet/ChorToNet.h"
#include "lamfork/Conversion/LamToLLVM/LamToLLVM.h"
#include "lamfork/Conversion/NetToLLVM/NetToLLVM.h"
#include "lamfork/Dialect/Chor/Transforms/Passes.h"
#include "lamfork/Dialect/Lam/Transforms/Passes.h"
#include "lamfork/Dialect/Net/Transforms/Passes.h"

#include "mlir/Pass/PassManager.h"
#include "mlir/Pass/PassRegistry.h"

using namespace mlir;
using namespace lamfork;
using pipelines::Debugging;

void pipelines::buildChorOptimizationPipeline(OpPassManager &passes,
                                              bool remarks) {
  passes.addPass(chor::createInheritClosures({remarks}));
  passes.addPass(chor::createDropUnreadPayloads({remarks}));
  passes.addPass(chor::createReceiveLate({remarks}));
  passes.addPass(chor::createJoinSends({remarks}));
}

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
  passes.addPass(lam::createResolveHints());
  passes.addPass(lam::createInlineLeaves());
  passes.addPass(lam::createTakeElements());
  passes.addPass(lam::createFlatten());
  passes.addPass(lam::createFormTailCalls());
  passes.addPass(lam::createCountReferences());
  passes.addPass(lam::createProveUnique());
}

static void buildLamToLLVMPipeline(OpPassManager &passes) {
  addLamPasses(passes, Debugging::Off);
  passes.addPass(createConvertLamToLLVM());
}

void pipelines::buildNetToLLVMPipeline(OpPassManager &passes,
                                       Debugging debugging, bool remarks) {
  passes.addPass(createChorEPP());
  passes.addPass(net::createPinThreads({remarks}));
  if (debugging != Debugging::Off)
    passes.addPass(createMarkVariables({debugging == Debugging::Optimized}));
  passes.addPass(net::createOutlineRealForks());
  passes.addPass(net::createExpand());
  addLamPasses(passes, debugging);
  passes.addPass(createConvertNetToLLVM());
}

namespace {
struct RemarkOptions : PassPipelineOptions<RemarkOptions> {
  Option<bool> remarks{*this, "remarks", llvm::cl::desc("Emit remarks")};
};
} // namespace

void pipelines::registerPipelines() {
  PassPipelineRegistration<RemarkOptions>(
      "chor-optimize", "Optimise a choreography",
      [](OpPassManager &passes, const RemarkOptions &options) {
        buildChorOptimizationPipeline(passes, options.remarks);
      });
  PassPipelineRegistration<>("lam-to-llvm-pipeline",
                             "Lower local code to the LLVM dialect",
                             buildLamToLLVMPipeline);
  PassPipelineRegistration<RemarkOptions>(
      "net-to-llvm-pipeline", "Lower projected code to the LLVM dialect",
      [](OpPassManager &passes, const RemarkOptions &options) {
        buildNetToLLVMPipeline(passes, Debugging::Off, options.remarks);
      });
}
