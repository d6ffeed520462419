// The order of the lam passes.

#include "lamfork/Dialect/Lam/Transforms/Passes.h"

#include "mlir/Pass/PassManager.h"

void lamfork::lam::buildLoweringPipeline(mlir::OpPassManager &pm) {
  pm.addPass(createOutlineLambdas());
  pm.addPass(createMonomorphize());
  pm.addPass(createSpecializeClosures());
  pm.addPass(createAssignSites());
  pm.addPass(createLowerControlFlow());
  pm.addPass(createInlineLeaves());
  pm.addPass(createTakeElements());
  pm.addPass(createFlatten());
  pm.addPass(createFormTailCalls());
  pm.addPass(createCountReferences());
  pm.addPass(createProveUnique());
}
