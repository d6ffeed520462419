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
/// How tightly a binary operator of local code binds, from 1 up, and 0 for any
/// other token.
unsigned getPrecedence(Tok kind);
inline bool isJump(Tok kind) {
  return kind == Tok::Return || kind == Tok::Break || kind == Tok::Continue;
}

struct Token {
  Tok kind = Tok::End;
  /// Whether it is the first token of its line, and whether that line has no
  /// indentation. Recovery from errors goes by these.
  bool startsLine = false;
  bool isAtMargin = false;
  /// What the parser found out, for the formatter: whether an item, a statement
  /// or an arm starts here, and whether it is the `{` of a set.
  bool startsStatement = false;
  bool opensSet = false;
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

/// Parses the tokens of one file, without its imports, and gives them back with
/// the parser's marks. Their kinds, texts and ranges stay as they are.
std::vector<Token> markTokens(std::vector<Token> tokens, bool isPrelude,
                              Diagnostics &diagnostics);

} // namespace lamfork::syntax

#endif // LAMFORK_SYNTAX_LEXER_H
