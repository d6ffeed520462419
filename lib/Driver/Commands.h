// The commands of `lamfork`. Each must run within runOnLargeStack.

#ifndef LAMFORK_LIB_DRIVER_COMMANDS_H
#define LAMFORK_LIB_DRIVER_COMMANDS_H

#include "Invocation.h"

namespace lamfork {

class Compilation;
class ScratchDirectory;

llvm::Error runCheck(const Invocation &invocation);
llvm::Error runBuild(const Invocation &invocation);
llvm::Error runProject(const Invocation &invocation);
llvm::Error runFormat(const Invocation &invocation);

/// These return the program's exit status.
llvm::Expected<int> runProgram(const Invocation &invocation);
llvm::Expected<int> runInterp(const Invocation &invocation);
llvm::Expected<int> runTrace(const Invocation &invocation);

/// What a program is called if the user gives it no name.
std::string getProgramName(const Invocation &invocation);

/// Builds a loaded compilation in `scratch`, and returns the program's path.
/// `linkedFiles` gets every file that the linker says it has read.
llvm::Expected<std::string>
buildProgram(Compilation &compilation, const Invocation &invocation,
             ScratchDirectory &scratch,
             std::vector<std::string> *linkedFiles = nullptr);

/// Builds a loaded compilation as the library `output`, with the other files
/// that `invocation` asks for.
llvm::Error writeLibrary(Compilation &compilation, const Invocation &invocation,
                         StringRef output);

} // namespace lamfork

#endif // LAMFORK_LIB_DRIVER_COMMANDS_H
