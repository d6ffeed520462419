// One checked program, as the protocol sees it.

#ifndef LAMFORK_LIB_LSP_ANALYSIS_H
#define LAMFORK_LIB_LSP_ANALYSIS_H

#include "lamfork/LSP/Server.h"
#include "lamfork/Sema/SourceIndex.h"
#include "lamfork/Syntax/Overlays.h"
#include "llvm/Support/LSP/Protocol.h"

namespace lamfork::lsp {

namespace protocol = llvm::lsp;

/// What checking one file and its imports found. Files are named by their
/// canonical paths, and positions count UTF-16 code units.
class Analysis {
public:
  /// Gives the URI by which the client knows a file.
  using UriLookup = std::function<protocol::URIForFile(StringRef path)>;

  Analysis(StringRef root, const syntax::Overlays &overlays,
           const ServerOptions &options, UriLookup getUri);

  bool includes(StringRef path) const { return files.contains(path); }
  /// Whether the root has a `main`, rather than being there to be imported.
  bool isProgram() const { return hasMain; }
  /// Whether a file could not be read, so that any new file may matter.
  bool missesFiles() const;

  /// Adds each file's errors to its entry, unless it has one already.
  void collectDiagnostics(llvm::StringMap<llvm::json::Array> &byPath) const;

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
  UriLookup getUri;
  SourceManager sources;
  Diagnostics diagnostics;
  SourceIndex index;
  std::vector<const Diagnostic *> errors;
  llvm::StringMap<const SourceFile *> files;
  bool hasMain = false;
};

} // namespace lamfork::lsp

#endif // LAMFORK_LIB_LSP_ANALYSIS_H
