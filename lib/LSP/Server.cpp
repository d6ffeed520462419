// Connects the protocol's messages to the workspace.

#include "lamfork/LSP/Server.h"

#include "Connection.h"
#include "Workspace.h"
#include "llvm/Support/LSP/Logging.h"

using namespace lamfork;
using namespace lamfork::lsp;
using llvm::json::Object;
using llvm::json::Value;
using protocol::Callback;

namespace {

class Server {
public:
  Server(protocol::MessageHandler &handler, ServerOptions options);

  void publishNews();

private:
  void onInitialize(const protocol::NoParams &, Callback<Value> reply);
  void onIgnored(const protocol::NoParams &) {}

  void onOpen(const protocol::DidOpenTextDocumentParams &params);
  void onChange(const protocol::DidChangeTextDocumentParams &params);
  void onClose(const protocol::DidCloseTextDocumentParams &params);
  void onDiskChange(const protocol::NoParams &);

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
    const Workspace::Document *open = workspace.findDocument(document.uri);
    if (!open)
      return reply(nullptr);
    const Analysis &analysis = workspace.getAnalysis(*open);
    if (!analysis.includes(open->canonicalPath))
      return reply(nullptr);
    reply(Value((analysis.*question)(open->canonicalPath, args...)));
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

void Server::onOpen(const protocol::DidOpenTextDocumentParams &params) {
  const protocol::TextDocumentItem &document = params.textDocument;
  workspace.update(document.uri, document.text, document.version);
}

void Server::onChange(const protocol::DidChangeTextDocumentParams &params) {
  if (params.contentChanges.empty() || params.contentChanges.back().range)
    return protocol::Logger::error("a change must have the whole text");
  workspace.update(params.textDocument.uri, params.contentChanges.back().text,
                   params.textDocument.version);
}

void Server::onClose(const protocol::DidCloseTextDocumentParams &params) {
  workspace.close(params.textDocument.uri);
}

void Server::onDiskChange(const protocol::NoParams &) {
  workspace.invalidateAll();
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

bool lamfork::lsp::runServer(std::FILE *input, llvm::raw_ostream &output,
                             ServerOptions options) {
  Connection connection(input, output, options.isLitTest);
  Server server(connection.getHandler(), std::move(options));
  return connection.run([&] { server.publishNews(); });
}
