// Reads the text around the cursor, and checks it with a hole there.

#include "Cursor.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace lamfork;
using namespace lamfork::lsp;
using syntax::Tok;
using syntax::Token;
using Document = Workspace::Document;

static bool isNameCharacter(char c) { return llvm::isAlnum(c) || c == '_'; }

static StringRef getTextBefore(StringRef text, protocol::Position position) {
  text = text.take_front(LineTable(text).toOffset(position));
  while (!text.empty() && isNameCharacter(text.back()))
    text = text.drop_back();
  return text;
}

Cursor::Cursor(const Document &document, protocol::Position position)
    : before(getTextBefore(document.text, position)),
      tokens((before + hole).str()) {
  StringRef rest = StringRef(document.text).drop_front(before.size());
  after = rest.drop_while(isNameCharacter);
  isInCode = (rest.empty() || !llvm::isDigit(rest.front())) &&
             llvm::any_of(tokens.get().take_back(2), [](const Token &token) {
               return token.kind == Tok::Name && token.text == hole;
             });
}

static Tok getOpener(Tok closer) {
  switch (closer) {
  case Tok::RightParen:
    return Tok::LeftParen;
  case Tok::RightBracket:
    return Tok::LeftBracket;
  case Tok::RightBrace:
    return Tok::LeftBrace;
  case Tok::StringTail:
    return Tok::StringHead;
  default:
    return Tok::End;
  }
}

SmallVector<OpenBracket> lsp::findOpenBrackets(ArrayRef<Token> tokens) {
  SmallVector<OpenBracket> open;
  auto isIn = [&](Tok kind) {
    return !open.empty() && tokens[open.back().index].kind == kind;
  };
  for (auto [index, token] : llvm::enumerate(tokens)) {
    Tok kind = token.kind;
    // A bracket that was left open ends with its statement.
    if (kind == Tok::Semicolon || kind == Tok::RightBrace)
      while (!open.empty() && !isIn(Tok::LeftBrace))
        open.pop_back();
    bool startsArgument =
        index > 0 && (tokens[index - 1].kind == Tok::Comma ||
                      tokens[index - 1].kind == Tok::LeftParen);
    if (isIn(getOpener(kind)) || (kind == Tok::Pipe && isIn(Tok::Pipe)))
      open.pop_back();
    else if (kind == Tok::LeftParen || kind == Tok::LeftBracket ||
             kind == Tok::LeftBrace || kind == Tok::StringHead ||
             (kind == Tok::Pipe && startsArgument))
      open.push_back({index});
    else if (kind == Tok::Comma && !open.empty())
      ++open.back().commas;
  }
  return open;
}

/// The text that closes what the cursor's line has opened.
static std::string closeLine(ArrayRef<Token> tokens) {
  size_t lineStart = tokens.size();
  while (lineStart > 0)
    if (tokens[--lineStart].startsLine)
      break;
  std::string closers;
  for (OpenBracket bracket : llvm::reverse(findOpenBrackets(tokens))) {
    if (bracket.index < lineStart)
      break;
    Tok kind = tokens[bracket.index].kind;
    closers += kind == Tok::LeftParen     ? ")"
               : kind == Tok::LeftBracket ? "]"
               : kind == Tok::LeftBrace   ? "}"
               : kind == Tok::Pipe        ? "| 0"
                                          : ")\"";
  }
  return closers;
}

std::unique_ptr<Analysis>
lsp::analyzeWithHole(Workspace &workspace, const Document &document,
                     const Cursor &cursor,
                     llvm::function_ref<bool(const Analysis &)> isEnough) {
  StringRef laterLines = cursor.after.substr(cursor.after.find('\n'));
  std::string closers = closeLine(cursor.tokens.get());
  std::string endings[] = {cursor.after.str(),
                           (closers + ";" + laterLines).str(),
                           (closers + " {}" + laterLines).str(),
                           (closers + " => {}" + laterLines).str(),
                           (closers + "," + laterLines).str()};
  std::string root = workspace.getAnalysis(document).getRoot().str();
  for (const std::string &ending : endings) {
    syntax::Overlays overlays = workspace.getOverlays(document);
    overlays.set(document.canonicalPath, (cursor.before + hole + ending).str());
    std::unique_ptr<Analysis> analysis =
        workspace.analyze(root, std::move(overlays), hole);
    if (analysis->includes(document.canonicalPath) && isEnough(*analysis))
      return analysis;
  }
  return nullptr;
}
