// Maps places to lines and columns, and back.

#include "lamfork/Basic/SourceManager.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace lamfork;

SourceFile::SourceFile(std::string path, std::string text, SourceLoc start)
    : path(std::move(path)), text(std::move(text)), start(start) {
  lineStarts.push_back(start);
  SourceLoc loc = start;
  for (char byte : this->text) {
    if (byte == '\n')
      lineStarts.push_back(loc + 1);
    else if (isContinuationByte(byte))
      continuationBytes.push_back(loc);
    ++loc;
  }
}

LineColumn SourceFile::getLineColumn(SourceLoc loc) const {
  unsigned line = llvm::upper_bound(lineStarts, loc) - lineStarts.begin();
  SourceLoc lineStart = lineStarts[line - 1];
  unsigned continuations = llvm::lower_bound(continuationBytes, loc) -
                           llvm::lower_bound(continuationBytes, lineStart);
  return {line, loc - lineStart - continuations + 1};
}

SourceLoc SourceFile::getLoc(LineColumn place) const {
  SourceRange line = getLineRange(place.line);
  SourceLoc loc = line.begin;
  for (unsigned column = 1; column < place.column && loc < line.end; ++column) {
    do
      ++loc;
    while (loc < line.end && isContinuationByte(text[loc - start]));
  }
  return loc;
}

SourceRange SourceFile::getLineRange(unsigned line) const {
  if (line == 0)
    return getRange().before();
  if (line > lineStarts.size())
    return getRange().after();
  SourceRange range{lineStarts[line - 1], getRange().end};
  if (line < lineStarts.size())
    range.end = lineStarts[line] - 1;
  if (getText(range).ends_with("\r"))
    --range.end;
  return range;
}

std::string SourceFile::getCommentAbove(SourceRange name) const {
  unsigned line = getLineColumn(name.begin).line;
  if (!llvm::all_of(
          getText({getLineRange(line).begin, name.begin}),
          [](char c) { return llvm::isLower(c) || llvm::isSpace(c); }))
    return "";
  SmallVector<StringRef> lines;
  while (--line > 0) {
    StringRef comment = getText(getLineRange(line)).trim();
    if (!comment.starts_with("//"))
      break;
    comment = comment.ltrim('/');
    comment.consume_front(" ");
    lines.push_back(comment);
  }
  return llvm::join(llvm::reverse(lines), "\n");
}

const SourceFile &SourceManager::addFile(StringRef path, StringRef text) {
  text.consume_front(byteOrderMark);
  SourceLoc start = files.empty() ? 1 : files.back()->getRange().end + 1;
  files.push_back(std::make_unique<SourceFile>(path.str(), text.str(), start));
  filesByPath[path] = files.back().get();
  return *files.back();
}

const SourceFile &SourceManager::getFile(SourceLoc loc) const {
  return **llvm::partition_point(
      files, [&](const auto &file) { return file->getRange().end < loc; });
}
