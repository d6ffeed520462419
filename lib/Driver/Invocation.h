// What a command line asks for.

#ifndef LAMFORK_LIB_DRIVER_INVOCATION_H
#define LAMFORK_LIB_DRIVER_INVOCATION_H

#include "lamfork/Backend/Options.h"
#include "lamfork/Basic/LLVM.h"
#include "lamfork/Trace/Trace.h"

#include "llvm/Support/Error.h"

namespace lamfork {

enum class Command { Check, Build, Run, Interp, Trace, Project };

/// What a program has become, in the order of compilation.
enum class Stage { Chor, Net, LLVM, Object, Program };

enum class InputKind { Source, MLIR, LLVMIR };

/// Goes by the extension. Whatever is not IR is source.
InputKind getInputKind(StringRef path);

struct Invocation {
  /// If this is not empty, printing it is all that there is to do.
  std::string helpText;

  Command command = Command::Check;
  std::string input;
  /// Empty if the user did not name one.
  std::string output;
  std::vector<std::string> programArguments;

  Stage lastStage = Stage::Program;
  BackendOptions backend;
  bool remarks = false;
  std::string dependencyFile;

  trace::Options trace;
  std::string location;
};

llvm::Expected<Invocation> parseCommandLine(ArrayRef<const char *> arguments);

} // namespace lamfork

#endif // LAMFORK_LIB_DRIVER_INVOCATION_H
