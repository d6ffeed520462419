// Runs passes over lamfork's IR.

#include "lamfork/Basic/LargeStack.h"
#include "lamfork/Registration/Registration.h"

#include "mlir/IR/DialectRegistry.h"
#include "mlir/Tools/mlir-opt/MlirOptMain.h"

int main(int argc, char **argv) {
  lamfork::prepareToolOptions();
  lamfork::registerPasses();
  mlir::DialectRegistry registry;
  lamfork::registerDialects(registry);
  int status = EXIT_FAILURE;
  lamfork::runOnLargeStack([&] {
    status = mlir::asMainReturnCode(
        mlir::MlirOptMain(argc, argv, "lamfork's pass driver\n", registry));
  });
  return status;
}
