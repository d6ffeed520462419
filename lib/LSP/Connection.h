// The stream of messages from a client, and the protocol's life cycle.

#ifndef LAMFORK_LIB_LSP_CONNECTION_H
#define LAMFORK_LIB_LSP_CONNECTION_H

#include "LineTable.h"
#include "llvm/Support/LSP/Transport.h"

namespace lamfork::lsp {

/// Hands each message that the life cycle allows to its handler. LLVM's own
/// loop knows neither that cycle nor whether more input is waiting.
class Connection {
public:
  /// Nothing may have been read from `input`.
  Connection(std::FILE *input, llvm::raw_ostream &output, bool isLitTest);

  protocol::MessageHandler &getHandler() { return handler; }

  /// Serves until `exit`, and returns whether a shutdown came before it. Work
  /// that a later message may outdate belongs in `catchUp`, which runs before
  /// each request and whenever no message is waiting.
  bool run(llvm::function_ref<void()> catchUp);

private:
  enum class State : uint8_t { Uninitialized, Serving, ShutDown };

  bool isInputWaiting() const;
  void refuse(llvm::json::Value id, protocol::ErrorCode code, StringRef reason);
  void onRequest(StringRef method, llvm::json::Value params,
                 llvm::json::Value id);

  std::FILE *input;
  protocol::JSONTransportInputOverFile reader;
  protocol::JSONTransport transport;
  protocol::MessageHandler handler;
  State state = State::Uninitialized;
};

} // namespace lamfork::lsp

#endif // LAMFORK_LIB_LSP_CONNECTION_H
