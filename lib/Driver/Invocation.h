// What a command line asks for.

#ifndef LAMFORK_LIB_DRIVER_INVOCATION_H
#define LAMFORK_LIB_DRIVER_INVOCATION_H

#include "lamfork/Backend/Options.h"
#include "lamfork/Basic/LLVM.h"
#include "lamfork/Trace/Trace.h"

#include "llvm/Support/Error.h"

namespace lamfork {

enum class Command { Check, Build, Run, Interp, Trace, Project, Format };

/// What a program has become, in the order of compilation.
enum class Stage { Chor, Net, LLVM, Object, Program };

struct Invocation {
  /// If this is not empty, printing it is all that there is to do.
  std::string helpText;

  Command command = Command::Check;
  std::string input;
  std::vector<std::string> importDirectories;
  /// Empty if the user did not name one.
  std::string output;
  std::vector<std::string> programArguments;
  /// All that stands between the command and any `--`.
  std::vector<std::string> compilerArguments;
  bool usesCache = true;

  Stage lastStage = Stage::Program;
  BackendOptions backend;
  bool remarks = false;
  std::string dependencyFile;
  std::string headerFile;
  std::string pythonFile;

  std::vector<std::string> passPlugins;
  std::vector<std::string> dialectPlugins;
  /// Pipelines in MLIR's text form, or empty.
  std::string chorPasses;
  std::string netPasses;

  trace::Options trace;
  std::string location;

  std::vector<std::string> formatInputs;
  bool onlyChecksFormat = false;
};

llvm::Expected<Invocation> parseCommandLine(ArrayRef<const char *> arguments);

} // namespace lamfork

#endif // LAMFORK_LIB_DRIVER_INVOCATION_H
