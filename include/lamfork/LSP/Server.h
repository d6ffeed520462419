// The language server.

#ifndef LAMFORK_LSP_SERVER_H
#define LAMFORK_LSP_SERVER_H

#include "lamfork/Basic/Diagnostic.h"
#include "lamfork/Sema/Program.h"

#include <cstdio>
#include <functional>

namespace lamfork::lsp {

struct ServerOptions {
  std::string preludePath;
  /// Absolute paths.
  std::vector<std::string> importDirectories;
  /// Adds the errors that only later stages find in a well-typed program. It is
  /// a callback so that the server does not depend on MLIR.
  std::function<void(const sema::Program &, const SourceManager &,
                     Diagnostics &)>
      checkFurther;
  /// Reads messages between `// -----` lines, and indents what it writes.
  bool isLitTest = false;
};

/// Serves a client until it exits. Returns whether it asked for a shutdown
/// first. It must run within runOnLargeStack.
bool runServer(std::FILE *input, llvm::raw_ostream &output,
               ServerOptions options);

} // namespace lamfork::lsp

#endif // LAMFORK_LSP_SERVER_H
