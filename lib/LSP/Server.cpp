// Connects the protocol's messages to the workspace.

#include "lamfork/LSP/Server.h"

#include "Connection.h"
#include "Editing.h"
#include "References.h"
#include "lamfork/Format/Format.h"
#include "llvm/Support/LSP/Logging.h"

using namespace lamfork;
using namespace lamfork::lsp;
using llvm::json::Array;
using llvm::json::Object;
using llvm::json::ObjectMapper;
using llvm::json::Value;
using protocol::Callback;
using protocol::TextDocumentPositionParams;
using Document = Workspace::Document;

namespace {

// The parameters that LLVM has no structure for.

struct WorkspaceFolder {
  protocol::URIForFile uri;
};

bool fromJSON(const Value &value, WorkspaceFolder &result,
              llvm::json::Path path) {
  ObjectMapper mapper(value, path);
  return mapper && mapper.map("uri", result.uri);
}

struct InitializeParams {
  std::optional<protocol::URIForFile> root;
  std::optional<std::vector<WorkspaceFolder>> folders;
};

/// It leaves out what it cannot read, such as a folder that is not on a disk.
bool fromJSON(const Value &value, InitializeParams &result,
              llvm::json::Path path) {
  ObjectMapper mapper(value, path);
  if (mapper && !mapper.map("rootUri", result.root))
    result.root.reset();
  if (mapper && !mapper.map("workspaceFolders", result.folders))
    result.folders.reset();
  return true;
}

struct RenameParams : TextDocumentPositionParams {
  std::string newName;
};

bool fromJSON(const Value &value, RenameParams &result, llvm::json::Path path) {
  return protocol::fromJSON(value, result, path) &&
         ObjectMapper(value, path).map("newName", result.newName);
}

class Server {
public:
  Server(protocol::MessageHandler &handler, ServerOptions options);

  void publishNews();

private:
  void onInitialize(const InitializeParams &params, Callback<Value> reply);
  void onIgnored(const protocol::NoParams &) {}

  void onOpen(const protocol::DidOpenTextDocumentParams &params);
  void onChange(const protocol::DidChangeTextDocumentParams &params);
  void onClose(const protocol::DidCloseTextDocumentParams &params);
  void onDiskChange(const protocol::NoParams &) { workspace.invalidateAll(); }

  /// Handles a request about a document: with null if it is not open or cannot
  /// be read, and otherwise with what `answer` gives.
  template <typename Params, auto answer>
  void onRequest(const Params &params, Callback<Value> reply) {
    const Document *document = workspace.findDocument(params.textDocument.uri);
    if (!document ||
        !workspace.getAnalysis(*document).includes(document->canonicalPath))
      return reply(nullptr);
    reply(answer(workspace, *document, params));
  }

  template <typename Params, auto answer>
  void serve(llvm::StringLiteral method) {
    handler.method(method, this, &Server::onRequest<Params, answer>);
  }

  protocol::MessageHandler &handler;
  Workspace workspace;
  protocol::OutgoingNotification<Value> publishDiagnostics;
};

} // namespace

//===----------------------------------------------------------------------===//
// Answers
//===----------------------------------------------------------------------===//

template <typename T>
static llvm::Expected<Value> toAnswer(llvm::Expected<T> result) {
  if (!result)
    return result.takeError();
  return toJSON(*result);
}

static Value answerHover(Workspace &workspace, const Document &document,
                         const TextDocumentPositionParams &params) {
  return workspace.getAnalysis(document).hover(document.canonicalPath,
                                               params.position);
}

static Value answerDefinition(Workspace &workspace, const Document &document,
                              const TextDocumentPositionParams &params) {
  return detach(workspace.getAnalysis(document).findDefinition(
      document.canonicalPath, params.position));
}

static Value answerSymbols(Workspace &workspace, const Document &document,
                           const protocol::DocumentSymbolParams &) {
  return workspace.getAnalysis(document).getSymbols(document.canonicalPath);
}

static Value answerCodeAction(Workspace &workspace, const Document &document,
                              const protocol::CodeActionParams &params) {
  return detach(workspace.getAnalysis(document).getFixes(document.canonicalPath,
                                                         params.range));
}

static Value answerInlayHints(Workspace &workspace, const Document &document,
                              const protocol::InlayHintsParams &params) {
  return workspace.getAnalysis(document).getInlayHints(document.canonicalPath,
                                                       params.range);
}

static Value answerCompletion(Workspace &workspace, const Document &document,
                              const TextDocumentPositionParams &params) {
  return protocol::CompletionList{
      /*isIncomplete=*/false, complete(workspace, document, params.position)};
}

static Value answerSignature(Workspace &workspace, const Document &document,
                             const TextDocumentPositionParams &params) {
  return getSignatureHelp(workspace, document, params.position);
}

static Value answerReferences(Workspace &workspace, const Document &document,
                              const protocol::ReferenceParams &params) {
  return detach(findReferences(workspace, document, params.position,
                               params.context.includeDeclaration));
}

static llvm::Expected<Value>
answerPrepareRename(Workspace &workspace, const Document &document,
                    const TextDocumentPositionParams &params) {
  return toAnswer(prepareRename(workspace, document, params.position));
}

static llvm::Expected<Value> answerRename(Workspace &workspace,
                                          const Document &document,
                                          const RenameParams &params) {
  return toAnswer(rename(workspace, document, params.position, params.newName));
}

/// A text with a syntax error is left alone, and the error is shown already.
static Value answerFormatting(Workspace &, const Document &document,
                              const protocol::DocumentSymbolParams &) {
  SourceManager sources;
  Diagnostics ignored;
  std::optional<std::string> text = format::formatFile(
      sources.addFile(document.uri.file(), document.text), ignored);
  if (!text)
    return nullptr;
  if (*text == document.text)
    return Array();
  protocol::Position end =
      LineTable(document.text).toPosition(document.text.size());
  return Array{protocol::TextEdit{{{0, 0}, end}, *text}};
}

//===----------------------------------------------------------------------===//
// The server
//===----------------------------------------------------------------------===//

Server::Server(protocol::MessageHandler &handler, ServerOptions options)
    : handler(handler), workspace(std::move(options)),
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

  using AtPosition = TextDocumentPositionParams;
  using OfDocument = protocol::DocumentSymbolParams;
  serve<AtPosition, answerHover>("textDocument/hover");
  serve<AtPosition, answerDefinition>("textDocument/definition");
  serve<AtPosition, answerCompletion>("textDocument/completion");
  serve<AtPosition, answerSignature>("textDocument/signatureHelp");
  serve<AtPosition, answerPrepareRename>("textDocument/prepareRename");
  serve<OfDocument, answerSymbols>("textDocument/documentSymbol");
  serve<OfDocument, answerFormatting>("textDocument/formatting");
  serve<RenameParams, answerRename>("textDocument/rename");
  serve<protocol::ReferenceParams, answerReferences>("textDocument/references");
  serve<protocol::CodeActionParams, answerCodeAction>(
      "textDocument/codeAction");
  serve<protocol::InlayHintsParams, answerInlayHints>("textDocument/inlayHint");
}

void Server::onInitialize(const InitializeParams &params,
                          Callback<Value> reply) {
  if (params.folders && !params.folders->empty())
    for (const WorkspaceFolder &folder : *params.folders)
      workspace.addFolder(folder.uri.file());
  else if (params.root)
    workspace.addFolder(params.root->file());

  // Whole texts, because LLVM applies ranged changes with columns in bytes.
  Object sync{
      {"openClose", true},
      {"change", static_cast<int>(protocol::TextDocumentSyncKind::Full)},
      {"save", true}};
  Object capabilities{
      {"textDocumentSync", std::move(sync)},
      {"codeActionProvider",
       Object{{"codeActionKinds", Array{protocol::CodeAction::kQuickFix}}}},
      {"completionProvider",
       Object{{"triggerCharacters", Array{".", ":", "@"}}}},
      {"signatureHelpProvider", Object{{"triggerCharacters", Array{"(", ","}}}},
      {"renameProvider", Object{{"prepareProvider", true}}},
      {"definitionProvider", true},
      {"documentFormattingProvider", true},
      {"documentSymbolProvider", true},
      {"hoverProvider", true},
      {"inlayHintProvider", true},
      {"referencesProvider", true}};
  reply(Object{{"serverInfo", Object{{"name", "lamfork-lsp-server"}}},
               {"capabilities", std::move(capabilities)}});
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

void Server::publishNews() {
  for (const Value &params : workspace.takeNews())
    publishDiagnostics(params);
}

bool lamfork::lsp::runServer(std::FILE *input, llvm::raw_ostream &output,
                             ServerOptions options) {
  Connection connection(input, output, options.isLitTest);
  Server server(connection.getHandler(), std::move(options));
  return connection.run([&] { server.publishNews(); });
}
