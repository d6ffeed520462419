// One checked program, as the protocol sees it.

#ifndef LAMFORK_LIB_LSP_ANALYSIS_H
#define LAMFORK_LIB_LSP_ANALYSIS_H

#include "LineTable.h"
#include "lamfork/LSP/Server.h"
#include "lamfork/Sema/SourceIndex.h"
#include "lamfork/Syntax/Overlays.h"
#include "llvm/ADT/DenseMap.h"

namespace lamfork::lsp {

/// A copy that owns its strings. LLVM's JSON of a URI only refers to its text.
llvm::json::Value detach(const llvm::json::Value &value);

/// What checking one file and its imports found. Files are named by their
/// canonical paths.
class Analysis {
public:
  /// Gives the URI by which the client knows a file.
  using UriLookup = std::function<protocol::URIForFile(StringRef path)>;

  struct File {
    std::string path;
    const SourceFile *source;
    LineTable lines;
  };
  /// A file and an offset, which mean the same in every analysis.
  using Place = std::pair<std::string, size_t>;

  /// `root` is spelt as on a command line, since imports are relative to it.
  /// The index gets the candidates for any `hole`.
  Analysis(StringRef root, syntax::Overlays overlays,
           const ServerOptions &options, UriLookup getUri, StringRef hole);

  StringRef getRoot() const { return root; }
  const SourceIndex &getIndex() const { return index; }
  size_t getErrorCount() const { return diagnostics.size(); }
  const llvm::StringMap<File> &getFiles() const { return files; }
  bool includes(StringRef path) const { return files.contains(path); }
  /// Whether it includes the file, and took an editor's `text` for it.
  bool hasText(StringRef path, StringRef text) const;
  /// Whether the root has a `main`, rather than being there to be imported.
  bool isProgram() const { return hasMain; }
  /// Whether a file could not be read, so that any new file may matter.
  bool missesFiles() const;

  llvm::json::Array getDiagnostics(StringRef path) const;

  protocol::Range toRange(SourceRange range) const;
  protocol::Location toLocation(SourceRange range) const;
  /// Empty for an invalid range.
  Place getPlace(SourceRange range) const;
  bool isInPrelude(SourceRange range) const;
  /// Whether the program declares the name, and not the prelude.
  bool isOwn(const SourceIndex::Occurrence &name) const {
    return name.definition.isValid() && !isInPrelude(name.definition);
  }
  /// In Markdown: the comment above its declaration, and the checker's remark.
  std::string getDocumentation(const SourceIndex::Occurrence &name) const;

  // The file must be included.
  const SourceIndex::Occurrence *findOccurrence(StringRef path,
                                                size_t offset) const;
  const SourceIndex::Occurrence *
  findOccurrence(StringRef path, protocol::Position position) const {
    return findOccurrence(path, files.at(path).lines.toOffset(position));
  }
  std::optional<protocol::Hover> hover(StringRef path,
                                       protocol::Position position) const;
  std::vector<protocol::Location>
  findDefinition(StringRef path, protocol::Position position) const;
  std::vector<protocol::DocumentSymbol> getSymbols(StringRef path) const;
  std::vector<protocol::CodeAction> getFixes(StringRef path,
                                             protocol::Range range) const;
  std::vector<protocol::InlayHint> getInlayHints(StringRef path,
                                                 protocol::Range range) const;

private:
  protocol::Diagnostic toDiagnostic(const Diagnostic &error) const;
  protocol::DocumentSymbol toSymbol(const SourceIndex::Outline &outline) const;

  std::string root;
  std::string preludeFolder;
  syntax::Overlays overlays;
  UriLookup getUri;
  SourceManager sources;
  Diagnostics diagnostics;
  SourceIndex index;
  std::vector<const Diagnostic *> errors;
  llvm::StringMap<File> files;
  llvm::DenseMap<const SourceFile *, const File *> filesBySource;
  bool hasMain = false;
};

} // namespace lamfork::lsp

#endif // LAMFORK_LIB_LSP_ANALYSIS_H
