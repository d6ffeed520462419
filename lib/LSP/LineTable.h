// Offsets in a text, and the protocol's positions.

#ifndef LAMFORK_LIB_LSP_LINETABLE_H
#define LAMFORK_LIB_LSP_LINETABLE_H

#include "lamfork/Basic/SourceManager.h"
#include "llvm/Support/LSP/Protocol.h"

namespace lamfork::lsp {

namespace protocol = llvm::lsp;

/// Counts as the protocol does: in UTF-16 code units, and with a lone CR as a
/// line end. The text must outlive it.
class LineTable {
public:
  /// `followsMark` says that the editor has a byte-order mark before `text`.
  explicit LineTable(StringRef text, bool followsMark = false);

  protocol::Position toPosition(size_t offset) const;
  /// A position past the end of its line means that end.
  size_t toOffset(protocol::Position position) const;

private:
  int getFirstColumn(size_t line) const { return line == 0 && followsMark; }

  StringRef text;
  bool followsMark;
  std::vector<size_t> lineStarts = {0};
};

} // namespace lamfork::lsp

#endif // LAMFORK_LIB_LSP_LINETABLE_H
