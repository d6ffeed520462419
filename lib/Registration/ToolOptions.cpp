// What the command lines of lamfork-opt and lamfork-translate have in common.

#include "lamfork/Registration/Registration.h"
#include "lamfork/Support/Installation.h"

#include "mlir/IR/AsmState.h"
#include "mlir/IR/MLIRContext.h"
#include "llvm/Support/CommandLine.h"

namespace cl = llvm::cl;

static void turnOn(llvm::StringRef flag) {
  static_cast<cl::opt<bool> *>(cl::getRegisteredOptions().lookup(flag))
      ->setInitialValue(true);
}

void lamfork::prepareToolOptions() {
  cl::HideUnrelatedOptions(llvm::ArrayRef<const cl::OptionCategory *>());
  cl::SetVersionPrinter(
      [](llvm::raw_ostream &output) { output << getVersionText(); });

  // A run-time error can only name its source line if every tool of a pipe
  // passes the locations on.
  mlir::registerAsmPrinterCLOptions();
  turnOn("mlir-print-debuginfo");

  // MLIR's own threads would not have the stack that deep IR needs.
  mlir::registerMLIRContextCLOptions();
  turnOn("mlir-disable-threading");
}
