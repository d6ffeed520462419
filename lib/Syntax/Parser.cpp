// The parser's view of tokens, its limits, and its recovery from errors.

#include "Parser.h"

#include "lamfork/Basic/Limits.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::syntax;

Parser::Nesting::Nesting(Parser &parser)
    : parser(parser), outerHeight(std::exchange(parser.height, 0)) {
  if (++parser.depth <= limits::nesting)
    return;
  parser.fail(Diag::NestingTooDeep, parser.peek().range, limits::nesting);
  parser.isAbandoned = true;
}

Parser::Nesting::~Nesting() {
  --parser.depth;
  parser.height = std::max(outerHeight, parser.height + 1);
}

void Parser::addLink() {
  if (++height <= limits::chain)
    return;
  fail(Diag::ChainTooLong, peek().range, limits::chain)
      .hint("split it with `let`");
  isAbandoned = true;
}

const Token &Parser::peek(size_t ahead) const {
  if (isStuck || position + ahead >= tokens.size())
    return tokens.back();
  return tokens[position + ahead];
}

bool Parser::atWord(StringRef word) const {
  return at(Tok::Name) && peek().text == word;
}

const Token &Parser::take() {
  const Token &token = peek();
  if (token.kind != Tok::End)
    ++position;
  return token;
}

bool Parser::accept(Tok kind) {
  if (!at(kind))
    return false;
  take();
  return true;
}

bool Parser::expect(Tok kind) {
  if (accept(kind))
    return true;
  failExpected("`" + getSpelling(kind) + "`");
  return false;
}

void Parser::expectSemicolon() {
  if (accept(Tok::Semicolon) || isStuck)
    return;
  bool isLineOver = peek().startsLine || at(Tok::RightBrace) || at(Tok::End);
  Diagnostic &error = failExpected("`;`");
  if (isLineOver && error.hints.empty())
    error.fix("end the line with `;`", tokens[position - 1].range.after(), ";");
}

Name Parser::expectName(StringRef what) {
  if (at(Tok::Name))
    return {peek().text, take().range};
  const Token &found = peek();
  Diagnostic &error = failExpected(what);
  if (isKeyword(found.kind) && !found.startsLine)
    error.hint("`" + found.text + "` is a reserved word");
  return {};
}

Name Parser::expectItemName(StringRef what) {
  Name first = expectName(what);
  if (!accept(Tok::ColonColon))
    return first;
  Name name = expectName("the name of an item");
  name.prefix = first.text;
  name.prefixRange = first.range;
  return name;
}

SourceRange Parser::since(SourceRange first) const {
  if (position == 0 || tokens[position - 1].range.end < first.begin)
    return first;
  return first.to(tokens[position - 1].range);
}

static std::string describe(const Token &token) {
  switch (token.kind) {
  case Tok::End:
    return "the end of the file";
  case Tok::String:
  case Tok::StringHead:
    return "a string";
  case Tok::StringMiddle:
  case Tok::StringTail:
    return "`)`";
  default:
    return ("`" + token.text + "`").str();
  }
}

void Parser::getStuck() {
  // An error at the start of a line lies in what came before it.
  if (!isStuck && !peek().startsLine) {
    nextSoundLine = std::max(nextSoundLine, position);
    while (nextSoundLine < tokens.size() && !tokens[nextSoundLine].startsLine)
      ++nextSoundLine;
  }
  isStuck = true;
}

Diagnostic &Parser::failExpected(const llvm::Twine &what) {
  Diagnostic &error =
      complain(Diag::Expected, peek().range, what.str(), describe(peek()));
  adviseOnForeignSyntax(error);
  getStuck();
  return error;
}

bool Parser::atExport() const {
  return atWord("export") && (at(Tok::Fn, 1) || at(Tok::Io, 1));
}

/// Whether the next token most likely starts an item, even in broken text.
bool Parser::atItem() const {
  switch (peek().kind) {
  case Tok::Import:
  case Tok::Locations:
  case Tok::Const:
  case Tok::Struct:
  case Tok::Enum:
  case Tok::Extern:
    return peek().startsLine && (peek().isAtMargin || depth == 0);
  case Tok::Type:
  case Tok::Fn:
  case Tok::Io:
  case Tok::Choreo:
    return peek().isAtMargin;
  default:
    return atExport() && peek().isAtMargin;
  }
}

/// Whether the next token most likely starts a statement, even in broken text.
bool Parser::atStatement() const {
  if (!peek().startsLine)
    return false;
  if (tokens[position - 1].kind == Tok::RightBrace &&
      (at(Tok::Name) || at(Tok::If) || at(Tok::Match) || isJump(peek().kind)))
    return true;
  return at(Tok::Let) || at(Tok::Var) || at(Tok::While) || at(Tok::For) ||
         at(Tok::Select);
}

/// Moves past the broken statement whose first token has index `start`.
void Parser::skipStatement(size_t start) {
  if (isAbandoned)
    return;
  isStuck = false;
  size_t errorPosition = std::exchange(position, start);
  for (unsigned openBraces = 0;; take()) {
    bool isPastError = position >= errorPosition;
    if (at(Tok::End) || (isPastError && atItem())) {
      isStuck = isAbandoned = true;
      return;
    }
    if (isPastError && openBraces == 0 &&
        (accept(Tok::Semicolon) || (position > start && atStatement())))
      return;
    if (at(Tok::LeftBrace))
      ++openBraces;
    if (at(Tok::RightBrace) && openBraces-- == 0)
      return;
  }
}

/// Moves past the broken item whose first token has index `start`.
void Parser::skipItem(size_t start) {
  isStuck = isAbandoned = false;
  if (position == start)
    take();
  for (; !at(Tok::End) && !atItem(); take()) {
    // An item that does not start its line is lost.
    bool declares = at(Tok::Fn) || at(Tok::Choreo) || at(Tok::Type) ||
                    at(Tok::Const) || at(Tok::Struct) || at(Tok::Enum) ||
                    at(Tok::Locations) || at(Tok::Import);
    module.isIncomplete |= declares || (at(Tok::Name) && peek().isAtMargin);
  }
}

std::vector<Token> syntax::markTokens(std::vector<Token> tokens, bool isPrelude,
                                      Diagnostics &diagnostics) {
  Module module;
  Parser parser(tokens, isPrelude, module, diagnostics);
  parser.parseFile();
  // The parser cuts some of its own tokens in two, such as `||`.
  for (auto [token, parsed] : llvm::zip_equal(tokens, parser.getTokens())) {
    token.startsStatement = parsed.startsStatement;
    token.opensSet = parsed.opensSet;
  }
  return tokens;
}
