// Translates source to lamfork's IR, and the LLVM dialect to LLVM IR.

#include "lamfork/Basic/LargeStack.h"
#include "lamfork/Registration/Registration.h"

#include "mlir/Tools/mlir-translate/MlirTranslateMain.h"

int main(int argc, char **argv) {
  lamfork::prepareToolOptions();
  lamfork::registerTranslations();
  bool hasFailed = true;
  lamfork::runOnLargeStack([&] {
    hasFailed =
        failed(mlir::mlirTranslateMain(argc, argv, "lamfork's translator"));
  });
  return hasFailed ? EXIT_FAILURE : EXIT_SUCCESS;
}
