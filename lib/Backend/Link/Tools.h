// Finds the programs that link.

#ifndef LAMFORK_LIB_BACKEND_LINK_TOOLS_H
#define LAMFORK_LIB_BACKEND_LINK_TOOLS_H

#include "llvm/Support/Error.h"

namespace lamfork {

/// The path of LLD.
llvm::Expected<std::string> findLinker();

} // namespace lamfork

#endif // LAMFORK_LIB_BACKEND_LINK_TOOLS_H
