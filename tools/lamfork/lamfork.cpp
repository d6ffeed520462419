// The compiler.

#include "lamfork/Driver/Driver.h"

#include "llvm/Support/InitLLVM.h"
#include "llvm/Support/PrettyStackTrace.h"

int main(int argc, char **argv) {
  llvm::InitLLVM llvm(argc, argv);
  llvm::setBugReportMsg("lamfork crashed, which is a bug in the compiler\n");
  return lamfork::runDriver({argv + 1, argv + argc});
}
