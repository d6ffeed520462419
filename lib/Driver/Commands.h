// The commands of `lamfork`. Each must run within runOnLargeStack.

#ifndef LAMFORK_LIB_DRIVER_COMMANDS_H
#define LAMFORK_LIB_DRIVER_COMMANDS_H

#include "Invocation.h"

namespace lamfork {

llvm::Error runCheck(const Invocation &invocation);
llvm::Error runBuild(const Invocation &invocation);
llvm::Error runProject(const Invocation &invocation);

/// These return the program's exit status.
llvm::Expected<int> runProgram(const Invocation &invocation);
llvm::Expected<int> runInterp(const Invocation &invocation);
llvm::Expected<int> runTrace(const Invocation &invocation);

} // namespace lamfork

#endif // LAMFORK_LIB_DRIVER_COMMANDS_H
