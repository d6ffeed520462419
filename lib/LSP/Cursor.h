// Code that is being typed is rarely whole. So a name that no program has, the
// hole, is put at the cursor, and the checker tells what it would take there.

#ifndef LAMFORK_LIB_LSP_CURSOR_H
#define LAMFORK_LIB_LSP_CURSOR_H

#include "Tokens.h"
#include "Workspace.h"

namespace lamfork::lsp {

/// With a capital, so that a pattern takes it for a constructor.
inline constexpr StringRef hole = "Lamfork_Hole";

struct OpenBracket {
  /// The index of its token.
  size_t index;
  unsigned commas = 0;
};

/// A document's text around the word at a position.
struct Cursor {
  Cursor(const Workspace::Document &document, protocol::Position position);

  StringRef before, after;
  /// Of the text before the word, and then the hole.
  Tokens tokens;
  /// Whether it is outside comments and strings, and not in a number.
  bool isInCode;
};

/// The brackets that are open after the tokens, the innermost last. The bars of
/// a lambda that is an argument count too.
SmallVector<OpenBracket> findOpenBrackets(ArrayRef<syntax::Token> tokens);

/// Checks the text with the hole in it. If that is not `isEnough`, it tries
/// some ways to end the line. Returns null if none helps.
std::unique_ptr<Analysis>
analyzeWithHole(Workspace &workspace, const Workspace::Document &document,
                const Cursor &cursor,
                llvm::function_ref<bool(const Analysis &)> isEnough);

} // namespace lamfork::lsp

#endif // LAMFORK_LIB_LSP_CURSOR_H
