// One checked program, as the protocol sees it.

#ifndef LAMFORK_LIB_LSP_ANALYSIS_H
#define LAMFORK_LIB_LSP_ANALYSIS_H

#include "LineTable.h"
#include "lamfork/LSP/Server.h"
#include "lamfork/Sema/SourceIndex.h"
#include "lamfork/Syntax/Overlays.h"
#include "llvm/ADT/DenseMap.h"

namespace lamfork::lsp {

/// What checking one file and its imports found. Files are named by their
/// canonical paths.
class Analysis {
public:
  /// Gives the URI by which the client knows a file.
  using UriLookup = std::function<protocol::URIForFile(StringRef path)>;

  struct File {
    const SourceFile *source;
    LineTable lines;

    SourceLoc toLoc(protocol::Position position) const {
      return source->getRange().begin + lines.toOffset(position);
    }
  };

  /// `root` is spelt as on a command line, since imports are relative to it.
  Analysis(StringRef root, syntax::Overlays overlays,
           const ServerOptions &options, UriLookup getUri);

  const llvm::StringMap<File> &getFiles() const { return files; }
  bool includes(StringRef path) const { return files.contains(path); }
  /// Whether it includes the file, and took an editor's `text` for it.
  bool hasText(StringRef path, StringRef text) const;
  /// Whether the root has a `main`, rather than being there to be imported.
  bool isProgram() const { return hasMain; }
  /// Whether a file could not be read, so that any new file may matter.
  bool missesFiles() const;

  llvm::json::Array getDiagnostics(StringRef path) const;

  // The file must be included.
  std::optional<protocol::Hover> hover(StringRef path,
                                       protocol::Position position) const;
  std::vector<protocol::Location>
  findDefinition(StringRef path, protocol::Position position) const;
  std::vector<protocol::DocumentSymbol> getSymbols(StringRef path) const;
  std::vector<protocol::CodeAction> getFixes(StringRef path,
                                             protocol::Range range) const;

private:
  protocol::Range toRange(SourceRange range) const;
  protocol::Location toLocation(SourceRange range) const;
  protocol::Diagnostic toDiagnostic(const Diagnostic &error) const;
  protocol::DocumentSymbol toSymbol(const SourceIndex::Outline &outline) const;
  const SourceIndex::Occurrence *
  findOccurrence(StringRef path, protocol::Position position) const;

  std::string root;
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
