// The language server, on standard input and output.

#include "lamfork/Basic/LargeStack.h"
#include "lamfork/Driver/ProjectionCheck.h"
#include "lamfork/LSP/Server.h"
#include "lamfork/Support/Installation.h"
#include "lamfork/Syntax/Overlays.h"

#include "llvm/Support/CommandLine.h"
#include "llvm/Support/InitLLVM.h"
#include "llvm/Support/LSP/Logging.h"

namespace cl = llvm::cl;
using llvm::lsp::Logger;

int main(int argc, char **argv) {
  llvm::InitLLVM llvm(argc, argv);
  cl::OptionCategory category("Server options");
  cl::opt<bool> isVerbose("verbose",
                          cl::desc("Log every message to standard error"),
                          cl::cat(category));
  cl::opt<bool> isLitTest(
      "lit-test",
      cl::desc("Read messages between `// -----` lines, and indent replies"),
      cl::cat(category));
  cl::opt<bool> usesStdio(
      "stdio", cl::desc("Use standard input and output, as it always does"),
      cl::cat(category));
  cl::list<std::string> importDirectories(
      "I", cl::Prefix, cl::value_desc("DIR"),
      cl::desc("Look for imports in DIR too"), cl::cat(category));
  cl::HideUnrelatedOptions(category);
  cl::SetVersionPrinter(
      [](llvm::raw_ostream &output) { output << lamfork::getVersionText(); });
  cl::ParseCommandLineOptions(argc, argv, "lamfork's language server\n");
  Logger::setLogLevel(isVerbose ? Logger::Level::Debug : Logger::Level::Error);

  lamfork::lsp::ServerOptions options;
  options.preludePath = lamfork::getPreludePath();
  options.checkFurther = lamfork::checkProjection;
  for (const std::string &directory : importDirectories)
    options.importDirectories.push_back(
        lamfork::syntax::getCanonicalPath(directory));
  options.isLitTest = isLitTest;
  bool isClean = false;
  lamfork::runOnLargeStack(
      [&] { isClean = lamfork::lsp::runServer(stdin, llvm::outs(), options); });
  return isClean ? 0 : 1;
}
