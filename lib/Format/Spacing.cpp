// Decides which neighbours on one line have a space between them.

#include "Pieces.h"

#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::format;

/// Whether it has no space on either side.
static bool isConnector(const Piece &piece) {
  return piece.kind == Tok::Dot || piece.kind == Tok::DotDot ||
         piece.kind == Tok::At || piece.kind == Tok::ColonColon;
}

static bool needsSpace(const Piece &left, const Piece &right) {
  if (right.closes())
    return !right.isTight() && !left.opens();
  if (left.opens())
    return !left.isTight();
  if (right.startsStatement)
    return true;
  if (left.role == Piece::Role::Prefix || isConnector(left) ||
      isConnector(right) || right.isSeparator() || right.kind == Tok::Colon ||
      right.kind == Tok::Question)
    return false;
  if (right.kind == Tok::LeftParen || right.kind == Tok::LeftBracket)
    return !left.endsOperand() &&
           !llvm::is_contained({Tok::Fn, Tok::Choreo, Tok::Fork}, left.kind);
  if (right.kind == Tok::LeftBrace && right.bracket == Bracket::Inline)
    return left.text != "Loc" && left.text != "LocSet";
  return true;
}

/// Whether the pieces around the one at `index` would make a float without
/// their spaces, as in `t.1 .0`.
static bool partsNumbers(ArrayRef<Piece> pieces, size_t index) {
  if (pieces[index].kind != Tok::Dot || pieces[index - 1].kind != Tok::Int)
    return false;
  const Piece &next = pieces[index + 1];
  return (next.kind == Tok::Int || next.kind == Tok::Float) &&
         !(pieces[index].gap.isEmpty && next.gap.isEmpty);
}

void format::decideSpaces(llvm::MutableArrayRef<Piece> pieces) {
  bool isInEnumHead = false;
  for (size_t i = 1; i < pieces.size(); ++i) {
    const Piece &left = pieces[i - 1];
    Piece &piece = pieces[i];
    piece.hasSpace = needsSpace(left, piece) || partsNumbers(pieces, i);
    isInEnumHead |= left.kind == Tok::Enum;
    isInEnumHead &= !(piece.opens() && piece.bracket == Bracket::List);
    // The owners of a `choreo enum` stand apart from its name.
    if (isInEnumHead && (piece.kind == Tok::At || left.kind == Tok::At))
      piece.hasSpace = pieces[i - 1 - (left.kind == Tok::At)].kind != Tok::Type;
  }
}
