// The documents that an editor has open, and their analyses.

#ifndef LAMFORK_LIB_LSP_WORKSPACE_H
#define LAMFORK_LIB_LSP_WORKSPACE_H

#include "Analysis.h"

#include <map>
#include <set>

namespace lamfork::lsp {

/// An imported file may use names that only its importer declares, so it is
/// analysed as a part of an open program that includes it, if there is one.
///
/// Through symbolic links, one file can be open as several documents. Each has
/// its own text, and its imports are relative to its own path.
class Workspace {
public:
  struct Document {
    protocol::URIForFile uri;
    std::string canonicalPath;
    std::string text;
    int64_t version = 0;
    /// Orders the documents by their last edit.
    uint64_t lastEdit = 0;
    /// With the document as the root. Null if it is out of date.
    std::unique_ptr<Analysis> analysis;
  };

  explicit Workspace(ServerOptions options) : options(std::move(options)) {}

  void addFolder(StringRef path) { folders.push_back(path.str()); }

  /// Opens the document if it is not open.
  void update(const protocol::URIForFile &uri, std::string text,
              int64_t version);
  void close(const protocol::URIForFile &uri);
  /// Forgets what was read from disk.
  void invalidateAll();

  /// Null if it is not open.
  const Document *findDocument(const protocol::URIForFile &uri) const;
  /// The analysis that speaks for the document.
  const Analysis &getAnalysis(const Document &document);
  /// The parameters of `publishDiagnostics` for each file that was edited, or
  /// whose errors have changed, since the last call.
  std::vector<llvm::json::Value> takeNews();

  /// The text of each open file. Where there are several, `preferred` gives it,
  /// or else the last that was edited.
  syntax::Overlays getOverlays(const Document &preferred) const;
  /// Checks other texts than the editor's, for their names and types only.
  std::unique_ptr<Analysis> analyze(StringRef root, syntax::Overlays overlays,
                                    StringRef hole = "") const;
  /// The open documents, and the source files in the workspace's folders or, if
  /// it has none, beside `document`.
  std::set<std::string> listFiles(const Document &document) const;

private:
  void invalidate(StringRef canonicalPath);
  protocol::URIForFile getUri(StringRef path) const;
  Analysis::UriLookup getUriLookup() const {
    return [this](StringRef path) { return getUri(path); };
  }
  /// The analyses that cover all open documents, those of programs first.
  std::vector<const Analysis *> getRoots();

  ServerOptions options;
  std::vector<std::string> folders;
  /// By the path that the client gave.
  std::map<std::string, Document, std::less<>> documents;
  uint64_t editCount = 0;
  bool hasNews = false;
  /// Null for a file whose errors must be sent even if they are the same.
  std::map<protocol::URIForFile, llvm::json::Value> published;
};

} // namespace lamfork::lsp

#endif // LAMFORK_LIB_LSP_WORKSPACE_H
