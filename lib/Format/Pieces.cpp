// Turns tokens into pieces: finds the comments, pairs the brackets, and tells
// prefix operators from infix ones.

#include "Pieces.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace lamfork;
using namespace lamfork::format;
using syntax::Token;

bool Gap::hasBreak() const {
  return breaks > 0 || llvm::any_of(comments, [](const Comment &comment) {
           return comment.breaksBefore > 0;
         });
}

bool Gap::needsBreak() const {
  return llvm::any_of(comments, [](const Comment &comment) {
    return comment.breaksBefore > 0 || comment.endsLine() ||
           StringRef(comment.text).contains('\n');
  });
}

bool Piece::endsOperand() const {
  if (closes())
    return kind != Tok::Pipe;
  return llvm::is_contained({Tok::Question, Tok::Name, Tok::Int, Tok::Float,
                             Tok::String, Tok::True, Tok::False, Tok::Break,
                             Tok::Continue},
                            kind);
}

bool format::endsBlockArm(ArrayRef<Piece> pieces, size_t index) {
  const Piece &last = pieces[index];
  return last.closes() && last.bracket == Bracket::Block &&
         pieces[last.partner - 1].kind == Tok::FatArrow;
}

unsigned format::getTightness(Tok kind) {
  return kind == Tok::SendArrow ? 1 : syntax::getPrecedence(kind);
}

static Gap readGap(StringRef text) {
  Gap gap;
  gap.isEmpty = text.empty();
  while (true) {
    StringRef blank = text.take_while(llvm::isSpace);
    gap.breaks = blank.count('\n');
    text = text.drop_front(blank.size());
    if (text.empty())
      return gap;
    StringRef comment = text.take_front(
        text.starts_with("//") ? text.find('\n') : text.find("*/", 2) + 2);
    text = text.drop_front(comment.size());
    auto lines = llvm::map_range(llvm::split(comment, '\n'),
                                 [](StringRef line) { return line.rtrim(); });
    gap.comments.push_back(
        {llvm::join(llvm::to_vector(lines), "\n"), gap.breaks});
  }
}

/// Puts the comments of `earlier` at the start of `gap`.
static void prependComments(Gap &gap, Gap earlier) {
  if (earlier.comments.empty())
    return;
  unsigned &breaks =
      gap.comments.empty() ? gap.breaks : gap.comments.front().breaksBefore;
  breaks = std::max(breaks, earlier.breaks);
  llvm::append_range(earlier.comments, gap.comments);
  gap.comments = std::move(earlier.comments);
}

namespace {

class Cutter {
public:
  explicit Cutter(const SourceFile &file) : file(file) {}

  std::vector<Piece> run(ArrayRef<Token> tokens);

private:
  struct Level {
    size_t opener = 0;
    /// Whether the text is in the type after a `->`.
    bool isInResult = false;
  };

  bool isInBars() const {
    return levels.size() > 1 && pieces[levels.back().opener].kind == Tok::Pipe;
  }
  bool followsOperand(const Piece &piece) const {
    return !piece.startsStatement && pieces.back().endsOperand();
  }
  bool isOptionalComma(Tok next) const;
  Bracket classify(const Piece &opener, bool opensSet) const;
  void add(Piece piece, bool opensSet);

  const SourceFile &file;
  std::vector<Piece> pieces;
  /// The file, and then each bracket that is open.
  std::vector<Level> levels = {{}};
  bool isInData = false;
};

} // namespace

bool Cutter::isOptionalComma(Tok next) const {
  return llvm::is_contained({Tok::RightParen, Tok::RightBracket,
                             Tok::RightBrace, Tok::Semicolon},
                            next) ||
         (isInBars() && (next == Tok::Pipe || next == Tok::PipePipe)) ||
         endsBlockArm(pieces, pieces.size() - 1);
}

/// A Block becomes Arms at its first `=>`.
Bracket Cutter::classify(const Piece &opener, bool opensSet) const {
  if (opener.kind == Tok::LeftBrace && !opensSet)
    return isInData ? Bracket::List : Bracket::Block;
  if (opensSet || opener.kind == Tok::Pipe || levels.back().isInResult)
    return Bracket::Inline;
  bool isApplied = followsOperand(opener) || pieces.back().kind == Tok::Choreo;
  return opener.kind == Tok::LeftBracket && isApplied ? Bracket::Inline
                                                      : Bracket::List;
}

void Cutter::add(Piece piece, bool opensSet) {
  Tok kind = piece.kind;
  if (piece.startsStatement)
    isInData = false;
  isInData |= kind == Tok::Struct || kind == Tok::Enum;
  if (kind == Tok::FatArrow)
    pieces[levels.back().opener].bracket = Bracket::Arms;
  if (kind == Tok::Arrow)
    levels.back().isInResult = true;
  else if (piece.isSeparator() || kind == Tok::Equal ||
           (kind == Tok::LeftBrace && !opensSet))
    levels.back().isInResult =
        levels.size() > 1 && levels[levels.size() - 2].isInResult;

  if (kind == Tok::RightParen || kind == Tok::RightBracket ||
      kind == Tok::RightBrace || (kind == Tok::Pipe && isInBars())) {
    assert(levels.size() > 1 && "the parser accepted an unmatched bracket");
    piece.role = Piece::Role::Close;
    piece.partner = levels.back().opener;
    piece.bracket = pieces[piece.partner].bracket;
    pieces[piece.partner].partner = pieces.size();
    levels.pop_back();
  } else if (kind == Tok::LeftParen || kind == Tok::LeftBracket ||
             kind == Tok::LeftBrace ||
             (kind == Tok::Pipe && !followsOperand(piece))) {
    piece.role = Piece::Role::Open;
    piece.bracket = classify(piece, opensSet);
    levels.push_back({pieces.size(), levels.back().isInResult});
  } else if (kind == Tok::Bang ||
             (kind == Tok::Minus && !followsOperand(piece))) {
    piece.role = Piece::Role::Prefix;
  } else if (getTightness(kind) > 0) {
    piece.role = Piece::Role::Infix;
  }
  pieces.push_back(std::move(piece));
}

/// Takes one token, or all those of an interpolated string.
static SourceRange takeRange(ArrayRef<Token> &tokens) {
  SourceRange range = tokens.front().range;
  unsigned openStrings = 0;
  do {
    const Token &token = tokens.consume_front();
    openStrings += token.kind == Tok::StringHead;
    openStrings -= token.kind == Tok::StringTail;
    range = range.to(token.range);
  } while (openStrings > 0);
  return range;
}

std::vector<Piece> Cutter::run(ArrayRef<Token> tokens) {
  SourceLoc previousEnd = file.getRange().begin;
  // The gap before a separator that goes away or moves up to its element.
  Gap displaced;
  while (!tokens.empty()) {
    const Token &token = tokens.front();
    SourceRange range = takeRange(tokens);
    if (token.kind == Tok::End)
      range = file.getRange().after();
    Piece piece;
    piece.kind = token.kind == Tok::StringHead ? Tok::String : token.kind;
    piece.text = file.getText(range);
    piece.startsStatement = token.startsStatement;
    piece.gap = readGap(file.getText({previousEnd, range.begin}));
    prependComments(piece.gap, std::exchange(displaced, {}));
    previousEnd = range.end;

    if (piece.kind == Tok::Comma && isOptionalComma(tokens.front().kind)) {
      displaced = std::move(piece.gap);
      continue;
    }
    if (piece.isSeparator() && piece.gap.needsBreak())
      displaced = std::exchange(piece.gap, {});
    if (piece.kind == Tok::PipePipe && (isInBars() || !followsOperand(piece))) {
      piece.kind = Tok::Pipe;
      piece.text = "|";
      add(piece, /*opensSet=*/false);
      piece.gap = {};
      piece.startsStatement = false;
    }
    add(std::move(piece), token.opensSet);
  }
  return std::move(pieces);
}

/// The prelude's files may use some syntax that others may not.
static bool isPartOfPrelude(const SourceFile &file) {
  llvm::SmallString<128> root = llvm::sys::path::parent_path(file.getPath());
  llvm::sys::path::append(root, "prelude.lfk");
  return llvm::sys::fs::exists(root);
}

std::optional<std::vector<Piece>>
format::cutIntoPieces(const SourceFile &file, Diagnostics &diagnostics) {
  size_t errorsBefore = diagnostics.size();
  if (!syntax::checkEncoding(file, diagnostics))
    return std::nullopt;
  Arena arena;
  std::vector<Token> tokens = syntax::lex(file, arena, diagnostics);
  tokens =
      syntax::markTokens(std::move(tokens), isPartOfPrelude(file), diagnostics);
  if (diagnostics.size() != errorsBefore)
    return std::nullopt;
  std::vector<Piece> pieces = Cutter(file).run(tokens);
  decideSpaces(pieces);
  return pieces;
}
