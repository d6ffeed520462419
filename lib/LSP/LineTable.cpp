// Converts between offsets and positions.

#include "LineTable.h"

#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::lsp;

/// The UTF-16 code units of the character that `byte` starts, if it starts one.
static int countCodeUnits(char byte) {
  if (isContinuationByte(byte))
    return 0;
  return static_cast<unsigned char>(byte) >= 0xF0 ? 2 : 1;
}

LineTable::LineTable(StringRef text, bool followsMark)
    : text(text), followsMark(followsMark) {
  for (size_t next = 1; next <= text.size(); ++next)
    if (text[next - 1] == '\n' ||
        (text[next - 1] == '\r' && !text.substr(next).starts_with("\n")))
      lineStarts.push_back(next);
}

protocol::Position LineTable::toPosition(size_t offset) const {
  size_t line = llvm::upper_bound(lineStarts, offset) - lineStarts.begin() - 1;
  int character = getFirstColumn(line);
  for (char byte : text.slice(lineStarts[line], offset))
    character += countCodeUnits(byte);
  return {static_cast<int>(line), character};
}

size_t LineTable::toOffset(protocol::Position position) const {
  size_t line = std::max(position.line, 0);
  if (line >= lineStarts.size())
    return text.size();
  size_t offset = lineStarts[line];
  for (int character = getFirstColumn(line);
       offset < text.size() && text[offset] != '\n' && text[offset] != '\r';
       ++offset) {
    character += countCodeUnits(text[offset]);
    if (character > position.character)
      break;
  }
  return offset;
}
