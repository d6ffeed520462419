// The formatter's output: lines, their indentation, and comments.

#ifndef LAMFORK_LIB_FORMAT_WRITER_H
#define LAMFORK_LIB_FORMAT_WRITER_H

#include "Pieces.h"

namespace lamfork::format {

inline constexpr size_t lineWidth = 120;
inline constexpr size_t indentWidth = 2;

/// In code points.
size_t getWidth(StringRef text);
/// The width of what precedes the piece, if that needs no line break.
size_t getGapWidth(const Piece &left, const Piece &piece);

/// Where a piece goes.
enum class Place : uint8_t {
  /// After the last one, unless a comment ends the line.
  SameLine,
  /// On a new line that continues the last.
  Wrapped,
  /// At the start of the first or of a later element of an expanded bracket.
  First,
  Next,
  /// At the end of an expanded bracket.
  Last,
};

class Writer {
public:
  size_t getColumn() const { return column; }
  size_t getLineIndent() const { return lineIndent; }

  /// Writes the comments and blanks between `left` and `piece`. A new line gets
  /// `indent`, but a comment before a closing bracket one level more.
  void writeGap(const Piece &left, const Piece &piece, Place place,
                size_t indent);
  void write(StringRef more);

  /// The text, with the comments at the ends of neighbouring lines aligned.
  std::string finish() const;

private:
  struct TrailingComment {
    size_t offset, line, column, lineIndent, width;
  };

  void breakLine(size_t indent, bool leavesBlank);

  std::string text;
  size_t line = 0;
  size_t column = 0;
  size_t lineIndent = 0;
  std::vector<TrailingComment> trailingComments;
};

} // namespace lamfork::format

#endif // LAMFORK_LIB_FORMAT_WRITER_H
