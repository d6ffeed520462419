// Connects the protocol's messages to the workspace.

#include "lamfork/LSP/Server.h"

#include "Workspace.h"
#include "llvm/Support/LSP/Logging.h"
#include "llvm/Support/LSP/Transport.h"

using namespace lamfork;
using namespace lamfork::lsp;
using llvm::json::Object;
using llvm::json::Value;
using protocol::Callback;

namespace {

class Server {
public:
  Server(protocol::MessageHandler &handler, ServerOptions options);

  bool isShutDown = false;

private:
  void onInitialize(const protocol::NoParams &, Callback<Value> reply);
  void onShutdown(const protocol::NoParams &, Callback<std::nullptr_t> reply);
  void onIgnored(const protocol::NoParams &) {}

  void onOpen(const protocol::DidOpenTextDocumentParams &params);
  void onChange(const protocol::DidChangeTextDocumentParams &params);
  void onClose(const protocol::DidCloseTextDocumentParams &params);
  void onDiskChange(const protocol::NoParams &);
  void publishNews();

  void onHover(const protocol::TextDocumentPositionParams &params,
               Callback<Value> reply);
  void onDefinition(const protocol::TextDocumentPositionParams &params,
                    Callback<Value> reply);
  void onSymbols(const protocol::DocumentSymbolParams &params,
                 Callback<Value> reply);
  void onCodeAction(const protocol::CodeActionParams &params,
                    Callback<Value> reply);

  /// Replies with the answer of the document's analysis, or null without one.
  template <typename Question, typename... Args>
  void answer(Callback<Value> &reply,
              const protocol::TextDocumentIdentifier &document,
              Question question, Args... args) {
    std::string path = syntax::getCanonicalPath(document.uri.file());
    const Analysis *analysis = workspace.findAnalysis(path);
    reply(analysis ? Value((analysis->*question)(path, args...)) : nullptr);
  }

  Workspace workspace;
  protocol::OutgoingNotification<Value> publishDiagnostics;
};

} // namespace

Server::Server(protocol::MessageHandler &handler, ServerOptions options)
    : workspace(std::move(options)),
      publishDiagnostics(handler.outgoingNotification<Value>(
          "textDocument/publishDiagnostics")) {
  handler.method("initialize", this, &Server::onInitialize);
  handler.method("shutdown", this, &Server::onShutdown);
  handler.notification("initialized", this, &Server::onIgnored);
  handler.notification("textDocument/didOpen", this, &Server::onOpen);
  handler.notification("textDocument/didChange", this, &Server::onChange);
  handler.notification("textDocument/didClose", this, &Server::onClose);
  handler.notification("textDocument/didSave", this, &Server::onDiskChange);
  handler.notification("workspace/didChangeWatchedFiles", this,
                       &Server::onDiskChange);
  handler.method("textDocument/hover", this, &Server::onHover);
  handler.method("textDocument/definition", this, &Server::onDefinition);
  handler.method("textDocument/documentSymbol", this, &Server::onSymbols);
  handler.method("textDocument/codeAction", this, &Server::onCodeAction);
}

void Server::onInitialize(const protocol::NoParams &, Callback<Value> reply) {
  // Whole texts, because LLVM applies ranged changes with columns in bytes.
  Object sync{
      {"openClose", true},
      {"change", static_cast<int>(protocol::TextDocumentSyncKind::Full)},
      {"save", true}};
  Object fixes{
      {"codeActionKinds", llvm::json::Array{protocol::CodeAction::kQuickFix}}};
  reply(Object{
      {"serverInfo", Object{{"name", "lamfork-lsp-server"}}},
      {"capabilities", Object{{"textDocumentSync", std::move(sync)},
                              {"hoverProvider", true},
                              {"definitionProvider", true},
                              {"documentSymbolProvider", true},
                              {"codeActionProvider", std::move(fixes)}}}});
}

void Server::onShutdown(const protocol::NoParams &,
                        Callback<std::nullptr_t> reply) {
  isShutDown = true;
  reply(nullptr);
}

void Server::onOpen(const protocol::DidOpenTextDocumentParams &params) {
  const protocol::TextDocumentItem &document = params.textDocument;
  workspace.update(document.uri, document.text, document.version);
  publishNews();
}

void Server::onChange(const protocol::DidChangeTextDocumentParams &params) {
  if (params.contentChanges.empty() || params.contentChanges.back().range)
    return protocol::Logger::error("a change must have the whole text");
  workspace.update(params.textDocument.uri, params.contentChanges.back().text,
                   params.textDocument.version);
  publishNews();
}

void Server::onClose(const protocol::DidCloseTextDocumentParams &params) {
  workspace.close(params.textDocument.uri);
  publishNews();
}

void Server::onDiskChange(const protocol::NoParams &) {
  workspace.invalidateAll();
  publishNews();
}

void Server::publishNews() {
  for (const Value &params : workspace.takeNews())
    publishDiagnostics(params);
}

void Server::onHover(const protocol::TextDocumentPositionParams &params,
                     Callback<Value> reply) {
  answer(reply, params.textDocument, &Analysis::hover, params.position);
}

void Server::onDefinition(const protocol::TextDocumentPositionParams &params,
                          Callback<Value> reply) {
  answer(reply, params.textDocument, &Analysis::findDefinition,
         params.position);
}

void Server::onSymbols(const protocol::DocumentSymbolParams &params,
                       Callback<Value> reply) {
  answer(reply, params.textDocument, &Analysis::getSymbols);
}

void Server::onCodeAction(const protocol::CodeActionParams &params,
                          Callback<Value> reply) {
  answer(reply, params.textDocument, &Analysis::getFixes, params.range);
}

bool lamfork::lsp::runServer(protocol::JSONTransport &transport,
                             ServerOptions options) {
  protocol::MessageHandler handler(transport);
  Server server(handler, std::move(options));
  if (llvm::Error error = transport.run(handler)) {
    llvm::consumeError(std::move(error));
    protocol::Logger::error("the client closed the connection without `exit`");
    return false;
  }
  return server.isShutDown;
}
