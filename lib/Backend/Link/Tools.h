// Finds and runs the programs that link.

#ifndef LAMFORK_LIB_BACKEND_LINK_TOOLS_H
#define LAMFORK_LIB_BACKEND_LINK_TOOLS_H

#include "lamfork/Backend/Options.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Error.h"

namespace lamfork {

/// The path of LLD.
llvm::Expected<std::string> findLinker();

/// Links `output`, and leaves the messages in `output`.log.
llvm::Error runClang(llvm::ArrayRef<std::string> arguments,
                     llvm::StringRef output);

/// Adds what both a program and a shared library need.
void addLoadingFlags(std::vector<std::string> &command,
                     const BackendOptions &options);

/// Adds the user's inputs, and the folders in which their shared libraries are
/// found when the result is loaded.
void addUserInputs(std::vector<std::string> &command,
                   llvm::ArrayRef<std::string> inputs);

bool isSharedLibrary(llvm::StringRef path);

} // namespace lamfork

#endif // LAMFORK_LIB_BACKEND_LINK_TOOLS_H
