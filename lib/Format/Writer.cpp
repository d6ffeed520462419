// Writes lines, and keeps each comment by the code that it stood by.

#include "Writer.h"

#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::format;

/// Without a limit, deep nesting could make the output huge.
static constexpr size_t maxIndent = 80;

size_t format::getWidth(StringRef text) {
  return text.size() - llvm::count_if(text, isContinuationByte);
}

static bool hasSpaceBeforeComment(const Piece &left) {
  return !(left.opens() && left.isTight());
}

static bool hasSpaceAfterComment(const Piece &piece) {
  return !(piece.closes() && piece.isTight()) && !piece.isSeparator();
}

size_t format::getGapWidth(const Piece &left, const Piece &piece) {
  if (piece.gap.comments.empty())
    return piece.hasSpace;
  size_t width = hasSpaceBeforeComment(left) + hasSpaceAfterComment(piece);
  for (const Comment &comment : piece.gap.comments)
    width += getWidth(comment.text) + 1;
  return width - 1;
}

void Writer::write(StringRef more) {
  text += more;
  if (size_t lastBreak = more.rfind('\n'); lastBreak != StringRef::npos) {
    line += more.count('\n');
    column = 0;
    more = more.drop_front(lastBreak + 1);
  }
  column += getWidth(more);
}

void Writer::breakLine(size_t indent, bool leavesBlank) {
  if (text.empty())
    return;
  write(leavesBlank ? "\n\n" : "\n");
  lineIndent = column = std::min(indent, maxIndent);
  text.append(column, ' ');
}

void Writer::writeGap(const Piece &left, const Piece &piece, Place place,
                      size_t indent) {
  const Gap &gap = piece.gap;
  bool startsElement = place == Place::First || place == Place::Next;
  bool keepsBlank =
      place == Place::Next || (place == Place::Last && !left.opens());
  // Comments that share their line with both neighbours go with the second.
  bool leadsPiece = startsElement && !gap.hasBreak();
  bool hasBroken = false;
  bool hasSpace = hasSpaceBeforeComment(left);
  for (const Comment &comment : gap.comments) {
    if (comment.breaksBefore > 0 || text.empty() ||
        (leadsPiece && !hasBroken)) {
      breakLine(indent + (piece.closes() ? indentWidth : 0),
                keepsBlank && comment.breaksBefore > 1);
      hasBroken = true;
      keepsBlank = startsElement || place == Place::Last;
    } else if (comment.endsLine()) {
      write(" ");
      trailingComments.push_back(
          {text.size(), line, column, lineIndent, getWidth(comment.text)});
    } else if (hasSpace) {
      write(" ");
    }
    write(comment.text);
    hasSpace = true;
  }

  bool hasComments = !gap.comments.empty();
  bool followsComment =
      gap.breaks > 0 &&
      (hasBroken || (hasComments && gap.comments.back().endsLine()));
  if (followsComment || place == Place::Last ||
      (place != Place::SameLine && !hasBroken))
    breakLine(indent, keepsBlank && place != Place::Last && gap.breaks > 1);
  else if (hasComments ? hasSpaceAfterComment(piece) : piece.hasSpace)
    write(" ");
}

std::string Writer::finish() const {
  std::string aligned;
  size_t copied = 0;
  for (ArrayRef<TrailingComment> rest = trailingComments; !rest.empty();) {
    size_t count = 1;
    while (count < rest.size() && rest[count].line == rest[0].line + count &&
           rest[count].lineIndent == rest[0].lineIndent)
      ++count;
    size_t column = 0, width = 0;
    for (const TrailingComment &comment : rest.take_front(count)) {
      column = std::max(column, comment.column);
      width = std::max(width, comment.width);
    }
    if (column + width <= lineWidth)
      for (const TrailingComment &comment : rest.take_front(count)) {
        aligned.append(text, copied, comment.offset - copied);
        aligned.append(column - comment.column, ' ');
        copied = comment.offset;
      }
    rest = rest.drop_front(count);
  }
  return aligned.append(text, copied);
}
