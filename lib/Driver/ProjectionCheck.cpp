// The compile errors that only the projection can find.

#include "lamfork/Driver/ProjectionCheck.h"
#include "DiagnosticBridge.h"
#include "lamfork/Conversion/ChorToNet/ChorToNet.h"
#include "lamfork/MLIRGen/MLIRGen.h"

#include "mlir/Pass/PassManager.h"

void lamfork::checkProjection(const sema::Program &program,
                              const SourceManager &sources,
                              Diagnostics &diagnostics) {
  mlir::MLIRContext context(mlir::MLIRContext::Threading::DISABLED);
  context.printOpOnDiagnostic(false);
  DiagnosticBridge bridge(context, sources, diagnostics);
  mlir::OwningOpRef<mlir::ModuleOp> module =
      generateModule(context, program, sources);
  if (!module)
    return;
  mlir::PassManager passes(&context);
  passes.addPass(createChorEPP({.fuse = false, .checkOnly = true}));
  // Nothing reads the result, and a failure has left its diagnostics.
  passes.enableVerifier(false);
  (void)passes.run(*module);
}
