// Source files, and places in them.

#ifndef LAMFORK_BASIC_SOURCEMANAGER_H
#define LAMFORK_BASIC_SOURCEMANAGER_H

#include "lamfork/Basic/LLVM.h"
#include "llvm/ADT/StringMap.h"

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace lamfork {

inline constexpr StringRef byteOrderMark = "\xEF\xBB\xBF";

/// Whether a byte of UTF-8 belongs to a character that starts before it.
inline bool isContinuationByte(char byte) { return (byte & 0xC0) == 0x80; }

/// A byte of some file of a SourceManager. Each file has its own stretch of
/// numbers, and 0 is no place.
using SourceLoc = uint32_t;

/// The bytes from `begin` up to, but not including, `end`.
struct SourceRange {
  SourceLoc begin = 0;
  SourceLoc end = 0;

  bool isValid() const { return begin != 0; }
  /// From the start of this range to the end of `last`.
  SourceRange to(SourceRange last) const { return {begin, last.end}; }
  /// The empty ranges at both ends, where a fix inserts text.
  SourceRange before() const { return {begin, begin}; }
  SourceRange after() const { return {end, end}; }
  bool operator==(const SourceRange &) const = default;
};

/// Both count from 1. A column counts code points, so a tab is one column.
struct LineColumn {
  unsigned line = 0;
  unsigned column = 0;
};

class SourceFile {
public:
  SourceFile(std::string path, std::string text, SourceLoc start);

  /// The path as the user wrote it, which is how messages show it.
  StringRef getPath() const { return path; }
  /// The contents, without a byte-order mark.
  StringRef getText() const { return text; }
  SourceRange getRange() const {
    return {start, start + static_cast<SourceLoc>(text.size())};
  }
  /// The end of the file counts as a place in it.
  bool contains(SourceLoc loc) const {
    return start <= loc && loc <= getRange().end;
  }

  LineColumn getLineColumn(SourceLoc loc) const;
  /// The inverse of getLineColumn; a place past an end moves to that end.
  SourceLoc getLoc(LineColumn place) const;
  /// A line without its line end.
  SourceRange getLineRange(unsigned line) const;
  StringRef getText(SourceRange range) const {
    return getText().slice(range.begin - start, range.end - start);
  }
  /// The `//` lines directly above a declared name, without their slashes. It
  /// is empty unless only keywords precede the name in its line, so that a
  /// parameter does not get the comment of its function.
  std::string getCommentAbove(SourceRange name) const;

private:
  std::string path;
  std::string text;
  SourceLoc start;
  std::vector<SourceLoc> lineStarts;
  /// The bytes that start no code point, so that finding a column does not
  /// scan its line.
  std::vector<SourceLoc> continuationBytes;
};

/// Owns the text of every file of one compilation.
class SourceManager {
public:
  const SourceFile &addFile(StringRef path, StringRef text);

  /// The file of a valid place.
  const SourceFile &getFile(SourceLoc loc) const;
  /// The file that was added under `path`, or null.
  const SourceFile *findFile(StringRef path) const {
    return filesByPath.lookup(path);
  }
  ArrayRef<std::unique_ptr<SourceFile>> getFiles() const { return files; }

  LineColumn getLineColumn(SourceLoc loc) const {
    return getFile(loc).getLineColumn(loc);
  }
  StringRef getText(SourceRange range) const {
    return getFile(range.begin).getText(range);
  }

private:
  std::vector<std::unique_ptr<SourceFile>> files;
  llvm::StringMap<const SourceFile *> filesByPath;
};

} // namespace lamfork

#endif // LAMFORK_BASIC_SOURCEMANAGER_H
