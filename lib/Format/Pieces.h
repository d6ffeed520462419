// A file as the formatter sees it: tokens with their comments and brackets.

#ifndef LAMFORK_LIB_FORMAT_PIECES_H
#define LAMFORK_LIB_FORMAT_PIECES_H

#include "lamfork/Syntax/Lexer.h"

#include <optional>

namespace lamfork::format {

using syntax::Tok;

struct Comment {
  /// With LF for line ends, and no blanks before them.
  std::string text;
  unsigned breaksBefore = 0;

  bool endsLine() const { return StringRef(text).starts_with("//"); }
};

/// What stands between two tokens.
struct Gap {
  std::vector<Comment> comments;
  /// The line breaks after the last comment.
  unsigned breaks = 0;
  bool isEmpty = true;

  bool hasBreak() const;
  /// Whether its comments cannot all share one line with both tokens.
  bool needsBreak() const;
};

enum class Bracket : uint8_t {
  None,
  Block,
  /// The braces of a `match`.
  Arms,
  /// Arguments, parameters, elements, fields or variants.
  List,
  /// Never has one element to a line: an index, generics, a set, a part of a
  /// result type, or the bars of a lambda.
  Inline,
};

/// A token. A string is one piece with all that it interpolates.
struct Piece {
  enum class Role : uint8_t { Plain, Prefix, Infix, Open, Close };

  Tok kind = Tok::End;
  StringRef text;
  Gap gap;
  Role role = Role::Plain;
  /// For Open and Close, the kind of the pair and the index of the other.
  Bracket bracket = Bracket::None;
  size_t partner = 0;
  bool startsStatement = false;
  /// Whether a space precedes it, where no comment or line break does.
  bool hasSpace = false;

  bool opens() const { return role == Role::Open; }
  bool closes() const { return role == Role::Close; }
  bool isBlockBrace() const {
    return bracket == Bracket::Block || bracket == Bracket::Arms;
  }
  /// Whether it is a bracket with no space on its inner side.
  bool isTight() const {
    return bracket == Bracket::Inline ||
           (bracket == Bracket::List && kind != Tok::LeftBrace &&
            kind != Tok::RightBrace);
  }
  bool isSeparator() const {
    return kind == Tok::Comma || kind == Tok::Semicolon;
  }
  /// Whether an operator after it would have a left operand.
  bool endsOperand() const;
};

/// The pieces of a file, the last of them End, without the commas that the
/// grammar makes optional. Returns nothing if it reported syntax errors.
std::optional<std::vector<Piece>> cutIntoPieces(const SourceFile &file,
                                                Diagnostics &diagnostics);

/// Whether the piece at `index` ends a block that is the whole of an arm.
bool endsBlockArm(ArrayRef<Piece> pieces, size_t index);

/// How tightly an infix operator binds, from 1 up, and 0 for any other token.
unsigned getTightness(Tok kind);

/// Sets `hasSpace`.
void decideSpaces(llvm::MutableArrayRef<Piece> pieces);

} // namespace lamfork::format

#endif // LAMFORK_LIB_FORMAT_PIECES_H
