// Translates source to lamfork's IR, and the LLVM dialect to LLVM IR.

#include "lamfork/Registration/Registration.h"

#include "mlir/Tools/mlir-translate/MlirTranslateMain.h"

int main(int argc, char **argv) {
  lamfork::prepareToolOptions();
  lamfork::registerTranslations();
  return failed(mlir::mlirTranslateMain(argc, argv, "lamfork's translator"));
}
