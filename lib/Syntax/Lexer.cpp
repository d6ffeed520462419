// The lexer. It cuts an interpolated string into pieces, with the tokens of
// each `\(...)` between them, so that the parser needs no second lexer.

#include "lamfork/Syntax/Lexer.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/ADT/bit.h"
#include "llvm/Support/ConvertUTF.h"

using namespace lamfork;
using namespace lamfork::syntax;

StringRef syntax::getSpelling(Tok kind) {
  switch (kind) {
#define KEYWORD(name, spelling)                                                \
  case Tok::name:                                                              \
    return spelling;
#define PUNCTUATION(name, spelling) KEYWORD(name, spelling)
#include "lamfork/Syntax/Tokens.def"
  default:
    return "";
  }
}

bool syntax::isKeyword(Tok kind) {
  StringRef spelling = getSpelling(kind);
  return !spelling.empty() && llvm::isAlpha(spelling.front());
}

static bool isNameCharacter(char c) { return llvm::isAlnum(c) || c == '_'; }

namespace {

class Lexer {
public:
  Lexer(const SourceFile &file, Arena &arena, Diagnostics &diagnostics)
      : file(file), rest(file.getText()), arena(arena),
        diagnostics(diagnostics) {}

  std::vector<Token> run();

private:
  /// A string whose `\(` is still open.
  struct Interpolation {
    SourceLoc quote;
    unsigned openParens = 0;
  };

  SourceLoc here() const { return file.getRange().end - rest.size(); }
  SourceRange since(SourceLoc begin) const { return {begin, here()}; }
  char peek(size_t ahead = 0) const {
    return ahead < rest.size() ? rest[ahead] : '\0';
  }
  void skip(size_t count = 1) { rest = rest.drop_front(count); }
  bool atLineEnd() const {
    return rest.empty() || peek() == '\n' || rest.starts_with("\r\n");
  }
  llvm::UTF32 takeCodePoint();

  void skipBlank();
  Tok lexToken();
  Tok lexName();
  Tok lexNumber();
  Tok lexCharacter();
  Tok lexString(SourceLoc quote, Tok closed, Tok interrupted);
  std::optional<llvm::UTF32> lexEscape();
  Tok lexPunctuation();
  Tok lexStrayCharacter();
  Tok reportOpenString(SourceLoc quote);

  const SourceFile &file;
  StringRef rest;
  Arena &arena;
  Diagnostics &diagnostics;
  Token token;
  SmallVector<Interpolation> interpolations;
};

} // namespace

llvm::UTF32 Lexer::takeCodePoint() {
  const llvm::UTF8 *cursor = rest.bytes_begin();
  llvm::UTF32 codePoint = 0;
  llvm::convertUTF8Sequence(&cursor, rest.bytes_end(), &codePoint,
                            llvm::strictConversion);
  skip(cursor - rest.bytes_begin());
  return codePoint;
}

/// Stops at a line end inside a string, and at a comment with no end.
void Lexer::skipBlank() {
  while (!rest.empty()) {
    bool inString = !interpolations.empty();
    if (peek() == '\n') {
      if (inString)
        return;
      token.startsLine = true;
      skip();
    } else if (llvm::isSpace(peek())) {
      skip();
    } else if (rest.starts_with("//")) {
      rest = rest.substr(rest.find('\n'));
    } else if (rest.starts_with("/*")) {
      size_t end = rest.find("*/", 2);
      if (end == StringRef::npos)
        return;
      skip(end + 2);
    } else {
      return;
    }
  }
}

std::vector<Token> Lexer::run() {
  std::vector<Token> tokens;
  do {
    token = Token();
    token.startsLine = tokens.empty();
    skipBlank();
    SourceLoc begin = here();
    token.isAtMargin =
        token.startsLine && (tokens.empty() || rest.data()[-1] == '\n');
    token.range.begin = begin;
    token.kind = lexToken();
    token.range = since(begin);
    if (token.kind < Tok::String || token.kind > Tok::StringTail)
      token.text = file.getText(token.range);
    tokens.push_back(token);
  } while (token.kind != Tok::End);
  // An error at the end of the file is shown after its last token.
  if (tokens.size() > 1)
    tokens.back().range = tokens[tokens.size() - 2].range.after();
  return tokens;
}

Tok Lexer::lexToken() {
  if (!interpolations.empty() && atLineEnd())
    return reportOpenString(interpolations.back().quote);
  if (rest.empty())
    return Tok::End;
  if (llvm::isDigit(peek()))
    return lexNumber();
  if (isNameCharacter(peek()))
    return lexName();
  if (peek() == '\'')
    return lexCharacter();
  if (rest.consume_front("\""))
    return lexString(token.range.begin, Tok::String, Tok::StringHead);
  if (rest.consume_front("/*")) {
    diagnostics.report(Diag::OpenComment, since(token.range.begin));
    rest = rest.take_back(0);
    return Tok::Error;
  }

  Tok kind = lexPunctuation();
  if (interpolations.empty())
    return kind;
  if (kind == Tok::LeftParen)
    ++interpolations.back().openParens;
  if (kind == Tok::RightParen && interpolations.back().openParens-- == 0)
    return lexString(interpolations.pop_back_val().quote, Tok::StringTail,
                     Tok::StringMiddle);
  return kind;
}

Tok Lexer::lexName() {
  StringRef name = rest.take_while(isNameCharacter);
  skip(name.size());
  return llvm::StringSwitch<Tok>(name)
#define KEYWORD(name, spelling) .Case(spelling, Tok::name)
#include "lamfork/Syntax/Tokens.def"
      .Default(Tok::Name);
}

Tok Lexer::lexNumber() {
  std::string digits;
  auto takeDigits = [&](bool (*isDigit)(char)) {
    for (; isDigit(peek()) || peek() == '_'; skip())
      if (peek() != '_')
        digits += peek();
  };
  auto takeMark = [&](size_t size) {
    if (!llvm::isDigit(peek(size)))
      return false;
    digits += rest.take_front(size);
    skip(size);
    takeDigits(llvm::isDigit);
    return true;
  };

  bool isHex = rest.consume_front("0x");
  takeDigits(isHex ? llvm::isHexDigit : llvm::isDigit);
  bool isFloat = !isHex && peek() == '.' && takeMark(1);
  if (!isHex && llvm::toLower(peek()) == 'e')
    isFloat |= takeMark(peek(1) == '+' || peek(1) == '-' ? 2 : 1);

  if (digits.empty() || isNameCharacter(peek())) {
    rest = rest.drop_while(isNameCharacter);
    SourceRange range = since(token.range.begin);
    diagnostics.report(Diag::MalformedNumber, range, file.getText(range))
        .hint("numbers are written like `42`, `1_000`, `0xFF`, `1.5` or `2e9`");
    return Tok::Error;
  }
  if (isFloat) {
    token.bits = llvm::bit_cast<uint64_t>(std::strtod(digits.c_str(), nullptr));
    return Tok::Float;
  }
  if (StringRef(digits).getAsInteger(isHex ? 16 : 10, token.bits)) {
    diagnostics.report(Diag::IntegerTooLarge, since(token.range.begin))
        .hint("the greatest integer is the `UInt64` 18446744073709551615");
    return Tok::Error;
  }
  return Tok::Int;
}

/// Reads an escape, from its backslash on.
std::optional<llvm::UTF32> Lexer::lexEscape() {
  SourceLoc begin = here();
  skip();
  static constexpr StringRef letters = "nrt0\\\"'";
  static constexpr char values[] = {'\n', '\r', '\t', '\0', '\\', '"', '\''};
  if (size_t index = letters.find(peek()); index != StringRef::npos) {
    skip();
    return values[index];
  }
  if (rest.consume_front("u")) {
    llvm::UTF32 value = 0;
    bool isValid = rest.consume_front("{") && !rest.consumeInteger(16, value);
    isValid &= rest.consume_front("}");
    if (isValid && value <= 0x10FFFF && (value < 0xD800 || value > 0xDFFF))
      return value;
    diagnostics.report(Diag::BadUnicodeEscape, since(begin));
    return std::nullopt;
  }
  if (!atLineEnd())
    takeCodePoint();
  diagnostics
      .report(Diag::UnknownEscape, since(begin), file.getText(since(begin)))
      .hint(R"(the escapes are `\n \r \t \0 \\ \" \' \u{hex}` and `\(expr)`)");
  return std::nullopt;
}

Tok Lexer::lexCharacter() {
  skip();
  std::optional<llvm::UTF32> value;
  bool isEscape = peek() == '\\';
  if (isEscape)
    value = lexEscape();
  else if (!atLineEnd() && peek() != '\'')
    value = takeCodePoint();
  if (value && rest.consume_front("'")) {
    token.bits = *value;
    return Tok::Int;
  }

  size_t end = rest.find_first_of("'\n");
  if (end != StringRef::npos && rest[end] == '\'')
    skip(end + 1);
  if (value || !isEscape)
    diagnostics.report(Diag::BadCharacterLiteral, since(token.range.begin))
        .hint("a string goes in double quotes");
  return Tok::Error;
}

Tok Lexer::reportOpenString(SourceLoc quote) {
  // A `\(` with no `)` takes the closing quote as the start of another string.
  if (!interpolations.empty())
    quote = interpolations.front().quote;
  Diagnostic &error = diagnostics.report(Diag::OpenString, {quote, quote + 1});
  error.hint(interpolations.empty()
                 ? R"(close it with `"`; `\n` stands for a line end)"
                 : R"(each `\(` needs its `)`)");
  interpolations.clear();
  return Tok::Error;
}

/// Reads up to the closing quote or the next `\(`.
Tok Lexer::lexString(SourceLoc quote, Tok closed, Tok interrupted) {
  std::string bytes;
  while (!atLineEnd()) {
    bool isInterrupted = rest.consume_front("\\(");
    if (isInterrupted || rest.consume_front("\"")) {
      if (isInterrupted)
        interpolations.push_back({quote});
      token.text = arena.copy(bytes);
      return isInterrupted ? interrupted : closed;
    }
    if (peek() != '\\') {
      bytes += peek();
      skip();
    } else if (std::optional<llvm::UTF32> codePoint = lexEscape()) {
      char buffer[UNI_MAX_UTF8_BYTES_PER_CODE_POINT];
      char *end = buffer;
      llvm::ConvertCodePointToUTF8(*codePoint, end);
      bytes.append(buffer, end);
    }
  }
  return reportOpenString(quote);
}

Tok Lexer::lexPunctuation() {
  char first = peek();
#define PUNCTUATION(name, spelling)                                            \
  if (first == *spelling && rest.consume_front(spelling))                      \
    return Tok::name;
#include "lamfork/Syntax/Tokens.def"
  return lexStrayCharacter();
}

Tok Lexer::lexStrayCharacter() {
  llvm::UTF32 codePoint = takeCodePoint();
  SourceRange range = since(token.range.begin);

  // U+2018 to U+201B are single quotes, and U+201C to U+201F double ones.
  auto isCurlyQuote = [](llvm::UTF32 c) { return c >= 0x2018 && c <= 0x201F; };
  if (isCurlyQuote(codePoint)) {
    bool isDouble = codePoint >= 0x201C;
    std::string quote = isDouble ? "\"" : "'";
    std::string straightened = quote;
    while (!atLineEnd()) {
      SourceLoc begin = here();
      llvm::UTF32 next = takeCodePoint();
      if (next == static_cast<llvm::UTF32>(quote.front()) ||
          (isCurlyQuote(next) && (next >= 0x201C) == isDouble))
        break;
      straightened += file.getText(since(begin));
    }
    diagnostics.report(Diag::CurlyQuote, range, file.getText(range))
        .fix("use straight quotes", since(range.begin), straightened + quote);
    return Tok::Error;
  }

  Diagnostic &error = diagnostics.report(Diag::StrayCharacter, range,
                                         file.getText(range), codePoint);
  if (codePoint == 0xA0 || (codePoint >= 0x2000 && codePoint <= 0x200B) ||
      codePoint == 0x3000 || codePoint == 0xFEFF)
    error.fix("it only looks blank; use a plain space", range, " ");
  else if (codePoint >= 0x80)
    error.hint("outside strings and comments, a program is ASCII");
  else if (codePoint == '#')
    error.hint("a comment starts with `//`");
  // One error is enough for a whole foreign word.
  if (codePoint >= 0x80)
    rest = rest.drop_while(
        [](char c) { return !llvm::isASCII(c) || isNameCharacter(c); });
  return Tok::Error;
}

std::vector<Token> syntax::lex(const SourceFile &file, Arena &arena,
                               Diagnostics &diagnostics) {
  return Lexer(file, arena, diagnostics).run();
}
