// The language server.

#ifndef LAMFORK_LSP_SERVER_H
#define LAMFORK_LSP_SERVER_H

#include "lamfork/Basic/Diagnostic.h"
#include "lamfork/Sema/Program.h"

#include <functional>

namespace llvm::lsp {
class JSONTransport;
} // namespace llvm::lsp

namespace lamfork::lsp {

struct ServerOptions {
  std::string preludePath;
  /// Adds the errors that only later stages find in a well-typed program. It is
  /// a callback so that the server does not depend on MLIR.
  std::function<void(const sema::Program &, const SourceManager &,
                     Diagnostics &)>
      checkFurther;
};

/// Serves a client until it exits. Returns whether it asked for a shutdown
/// first. It must run within runOnLargeStack.
bool runServer(llvm::lsp::JSONTransport &transport, ServerOptions options);

} // namespace lamfork::lsp

#endif // LAMFORK_LSP_SERVER_H
