// The documents that an editor has open, and their analyses.

#ifndef LAMFORK_LIB_LSP_WORKSPACE_H
#define LAMFORK_LIB_LSP_WORKSPACE_H

#include "Analysis.h"

#include <map>

namespace lamfork::lsp {

/// An imported file may use names that only its importer declares, so it is
/// analysed as a part of an open program that includes it, if there is one.
class Workspace {
public:
  explicit Workspace(ServerOptions options) : options(std::move(options)) {}

  /// Opens the document if it is not open.
  void update(const protocol::URIForFile &uri, std::string text,
              int64_t version);
  void close(const protocol::URIForFile &uri);
  /// Forgets what was read from disk.
  void invalidateAll();

  /// The analysis that speaks for the file, or null.
  const Analysis *findAnalysis(StringRef path);
  /// The parameters of `publishDiagnostics` for each file that was edited, or
  /// whose errors have changed, since the last call.
  std::vector<llvm::json::Value> takeNews();

private:
  struct Document {
    int64_t version = 0;
    /// With the document as the root. Null if it is out of date.
    std::unique_ptr<Analysis> analysis;
  };

  void invalidate(StringRef path);
  protocol::URIForFile getUri(StringRef path) const;
  /// The analyses that cover all open documents, those of programs first.
  std::vector<const Analysis *> getRoots();

  ServerOptions options;
  syntax::Overlays overlays;
  /// These are keyed by canonical path.
  std::map<std::string, Document, std::less<>> documents;
  /// As the client spelt them, which may be through a symbolic link.
  llvm::StringMap<protocol::URIForFile> uris;
  /// Null for a file whose errors must be sent even if they are the same.
  std::map<std::string, llvm::json::Value, std::less<>> published;
};

} // namespace lamfork::lsp

#endif // LAMFORK_LIB_LSP_WORKSPACE_H
