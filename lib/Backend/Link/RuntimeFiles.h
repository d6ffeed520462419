// Finds the parts of the runtime that a build needs.

#ifndef LAMFORK_LIB_BACKEND_RUNTIMEFILES_H
#define LAMFORK_LIB_BACKEND_RUNTIMEFILES_H

#include "lamfork/Backend/Options.h"

#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"

namespace lamfork {

/// Returns the path of the runtime's file `stem` + `extension`, in the variant
/// for the sanitizer of `options`.
llvm::Expected<std::string> findRuntimeFile(llvm::StringRef stem,
                                            llvm::StringRef extension,
                                            const BackendOptions &options);

} // namespace lamfork

#endif // LAMFORK_LIB_BACKEND_RUNTIMEFILES_H
