// Cuts source text into tokens.

#ifndef LAMFORK_SYNTAX_LEXER_H
#define LAMFORK_SYNTAX_LEXER_H

#include "lamfork/Basic/Arena.h"
#include "lamfork/Basic/Diagnostic.h"

#include <vector>

namespace lamfork::syntax {

enum class Tok : uint8_t {
  End,
  /// Text that the lexer has already reported.
  Error,
  Name,
  Int,
  Float,
  String,
  /// The pieces of `"head\(x)middle\(y)tail"`.
  StringHead,
  StringMiddle,
  StringTail,
#define KEYWORD(name, spelling) name,
#define PUNCTUATION(name, spelling) name,
#include "lamfork/Syntax/Tokens.def"
};

/// Empty for a token whose spelling is not fixed.
StringRef getSpelling(Tok kind);
bool isKeyword(Tok kind);
inline bool isJump(Tok kind) {
  return kind == Tok::Return || kind == Tok::Break || kind == Tok::Continue;
}

struct Token {
  Tok kind = Tok::End;
  /// Whether it is the first token of its line, and whether that line has no
  /// indentation. Recovery from errors goes by these.
  bool startsLine = false;
  bool isAtMargin = false;
  SourceRange range;
  /// The source text, or the decoded bytes of a string or of a piece of one.
  StringRef text;
  /// The bits of an Int or a Float.
  uint64_t bits = 0;
};

/// Reports why `file` is not UTF-8 text, if it is not.
bool checkEncoding(const SourceFile &file, Diagnostics &diagnostics);

/// The tokens of a file that passed checkEncoding. The last one is End.
std::vector<Token> lex(const SourceFile &file, Arena &arena,
                       Diagnostics &diagnostics);

} // namespace lamfork::syntax

#endif // LAMFORK_SYNTAX_LEXER_H
