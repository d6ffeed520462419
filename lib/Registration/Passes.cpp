// The list of passes that lamfork-opt offers.

#include "lamfork/Registration/Registration.h"

#include "lamfork/Backend/Debug/DebugInfo.h"
#include "lamfork/Conversion/ChorToNet/ChorToNet.h"
#include "lamfork/Conversion/LamToLLVM/LamToLLVM.h"
#include "lamfork/Conversion/Legalize/Legalize.h"
#include "lamfork/Conversion/NetToLLVM/NetToLLVM.h"
#include "lamfork/Dialect/Chor/Transforms/Passes.h"
#include "lamfork/Dialect/Lam/Transforms/Passes.h"
#include "lamfork/Dialect/Net/Transforms/Passes.h"
#include "lamfork/Pipelines/Pipelines.h"
#include "mlir/Conversion/ReconcileUnrealizedCasts/ReconcileUnrealizedCasts.h"
#include "mlir/Conversion/SCFToControlFlow/SCFToControlFlow.h"
#include "mlir/Pass/Pass.h"
#include "mlir/Pass/PassRegistry.h"
#include "mlir/Transforms/Passes.h"

void lamfork::registerPasses() {
  lam::registerLamPasses();
  registerLamToLLVMPasses();
  chor::registerChorPasses();
  registerChorToNetPasses();
  net::registerNetPasses();
  registerNetToLLVMPasses();
  registerLegalizePasses();
  registerDebugPasses();
  pipelines::registerPipelines();
  mlir::registerCanonicalizerPass();
  mlir::registerCSEPass();
  mlir::registerInlinerPass();
  mlir::registerSymbolDCEPass();
  mlir::registerPass([] { return mlir::createSCFToControlFlowPass(); });
  mlir::registerPass([] { return mlir::createReconcileUnrealizedCastsPass(); });
}
