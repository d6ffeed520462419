// The tokens of a text that may be broken in any way.

#ifndef LAMFORK_LIB_LSP_TOKENS_H
#define LAMFORK_LIB_LSP_TOKENS_H

#include "lamfork/Syntax/Lexer.h"

namespace lamfork::lsp {

class Tokens {
public:
  explicit Tokens(StringRef text) : file(sources.addFile("", text)) {
    Diagnostics ignored;
    if (syntax::checkEncoding(file, ignored)) {
      tokens = syntax::lex(file, arena, ignored);
      tokens.pop_back();
    }
  }

  /// Without the End.
  ArrayRef<syntax::Token> get() const { return tokens; }
  /// A byte-order mark does not count.
  size_t getOffset(const syntax::Token &token) const {
    return token.range.begin - file.getRange().begin;
  }

private:
  SourceManager sources;
  const SourceFile &file;
  Arena arena;
  std::vector<syntax::Token> tokens;
};

} // namespace lamfork::lsp

#endif // LAMFORK_LIB_LSP_TOKENS_H
