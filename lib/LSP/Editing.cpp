// Code that is being typed is rarely whole. So a name that no program has, the
// hole, is put at the cursor, and the checker tells what it would take there.

#include "Editing.h"
#include "Tokens.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace lamfork;
using namespace lamfork::lsp;
using syntax::Tok;
using syntax::Token;
using Document = Workspace::Document;

/// With a capital, so that a pattern takes it for a constructor.
static constexpr StringRef hole = "Lamfork_Hole";

namespace {

struct OpenBracket {
  /// The index of its token.
  size_t index;
  unsigned commas = 0;
};

/// A document's text around the word at a position.
struct Cursor {
  Cursor(const Document &document, protocol::Position position);

  StringRef before, after;
  /// Of the text before the word, and then the hole.
  Tokens tokens;
  /// Whether it is outside comments and strings, and not in a number.
  bool isInCode;
};

} // namespace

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

/// The brackets that are open after the tokens, the innermost last. The bars of
/// a lambda that is an argument count too.
static SmallVector<OpenBracket> findOpenBrackets(ArrayRef<Token> tokens) {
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

/// Checks the text with the hole in it. If that is not `isEnough`, it tries
/// some ways to end the line. Returns null if none helps.
static std::unique_ptr<Analysis>
analyzeWithHole(Workspace &workspace, const Document &document,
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

//===----------------------------------------------------------------------===//
// Completion
//===----------------------------------------------------------------------===//

static protocol::CompletionItemKind getItemKind(SourceIndex::Kind kind) {
  using Kind = SourceIndex::Kind;
  using ItemKind = protocol::CompletionItemKind;
  switch (kind) {
  case Kind::Location:
    return ItemKind::Value;
  case Kind::Constant:
    return ItemKind::Constant;
  case Kind::Alias:
    return ItemKind::TypeParameter;
  case Kind::Struct:
    return ItemKind::Struct;
  case Kind::Enum:
    return ItemKind::Enum;
  case Kind::Field:
    return ItemKind::Field;
  case Kind::Variant:
    return ItemKind::EnumMember;
  case Kind::Function:
    return ItemKind::Function;
  case Kind::Choreography:
    return ItemKind::Method;
  case Kind::Variable:
    return ItemKind::Variable;
  case Kind::Import:
    return ItemKind::Module;
  }
}

static protocol::CompletionItem toItem(const Analysis &analysis,
                                       const SourceIndex::Occurrence &name) {
  // Variables come first, then the program's items, then the prelude's.
  StringRef rank = name.kind == SourceIndex::Kind::Variable ? "0"
                   : analysis.isOwn(name)                   ? "1"
                                                            : "2";
  protocol::CompletionItem item(name.name, getItemKind(name.kind),
                                (rank + name.name).str());
  item.detail = name.declaration;
  if (std::string text = analysis.getDocumentation(name); !text.empty())
    item.documentation = {protocol::MarkupKind::Markdown, text};
  return item;
}

std::vector<protocol::CompletionItem>
lsp::complete(Workspace &workspace, const Document &document,
              protocol::Position position) {
  Cursor cursor(document, position);
  if (!cursor.isInCode)
    return {};
  ArrayRef<Token> earlier = cursor.tokens.get().take_while(
      [](const Token &token) { return token.text != hole; });
  Token previous = earlier.empty() ? Token() : earlier.back();
  // After these, the user makes up a name.
  if (llvm::is_contained({Tok::Let, Tok::Var, Tok::For, Tok::Fn, Tok::Const,
                          Tok::Struct, Tok::Enum, Tok::Type, Tok::Locations},
                         previous.kind))
    return {};

  std::vector<protocol::CompletionItem> items;
  std::unique_ptr<Analysis> analysis =
      analyzeWithHole(workspace, document, cursor, [](const Analysis &tried) {
        return !tried.getIndex().candidates.empty();
      });
  llvm::StringSet<> seen = {hole};
  bool hasFields = false;
  if (analysis)
    for (const SourceIndex::Occurrence &name :
         analysis->getIndex().candidates) {
      hasFields |= name.kind == SourceIndex::Kind::Field;
      if (seen.insert(name.name).second)
        items.push_back(toItem(*analysis, name));
    }

  auto addKeyword = [&](StringRef word) {
    items.emplace_back(word, protocol::CompletionItemKind::Keyword,
                       ("3" + word).str());
  };
  if (previous.kind == Tok::Dot) {
    if (!items.empty() && !hasFields)
      addKeyword("fork");
  } else if (previous.kind != Tok::ColonColon) {
#define KEYWORD(name, spelling) addKeyword(spelling);
#include "lamfork/Syntax/Tokens.def"
  }
  return items;
}

//===----------------------------------------------------------------------===//
// Signatures
//===----------------------------------------------------------------------===//

/// The name before the `(` at `index` and before any generic arguments.
static const Token *findCallee(ArrayRef<Token> tokens, size_t index) {
  for (unsigned depth = 0; index-- > 0;) {
    if (tokens[index].kind == Tok::RightBracket)
      ++depth;
    else if (depth == 0)
      return tokens[index].kind == Tok::Name ? &tokens[index] : nullptr;
    else if (tokens[index].kind == Tok::LeftBracket)
      --depth;
  }
  return nullptr;
}

/// The parameters in a declaration of something that can be called.
static std::optional<std::vector<protocol::ParameterInformation>>
findParameters(StringRef declaration) {
  size_t start = 0;
  for (int depth = 0; start < declaration.size(); ++start) {
    depth += (declaration[start] == '[') - (declaration[start] == ']');
    // After a space or another one, a parenthesis starts a tuple or a group.
    if (depth == 0 && declaration[start] == '(' &&
        !StringRef(" (").contains(declaration[start - 1]))
      break;
  }
  std::vector<protocol::ParameterInformation> parameters;
  int depth = 0;
  for (size_t end = ++start; end < declaration.size(); ++end) {
    char c = declaration[end];
    depth += StringRef("([{").contains(c) - StringRef(")]}").contains(c);
    if ((depth < 0 || (depth == 0 && c == ',')) && end > start) {
      parameters.emplace_back().labelOffsets.emplace(start, end);
      start = end + StringRef(", ").size();
    }
    if (depth < 0)
      return parameters;
  }
  return std::nullopt;
}

std::optional<protocol::SignatureHelp>
lsp::getSignatureHelp(Workspace &workspace, const Document &document,
                      protocol::Position position) {
  Cursor cursor(document, position);
  ArrayRef<Token> tokens = cursor.tokens.get();
  for (OpenBracket bracket : llvm::reverse(findOpenBrackets(tokens))) {
    if (tokens[bracket.index].kind == Tok::LeftBrace)
      break;
    const Token *callee = tokens[bracket.index].kind == Tok::LeftParen
                              ? findCallee(tokens, bracket.index)
                              : nullptr;
    if (!callee)
      continue;

    const SourceIndex::Occurrence *name = nullptr;
    auto findName = [&](const Analysis &analysis) {
      name = analysis.findOccurrence(document.canonicalPath,
                                     cursor.tokens.getOffset(*callee));
      return name != nullptr;
    };
    const Analysis *analysis = &workspace.getAnalysis(document);
    std::unique_ptr<Analysis> repaired;
    if (!analysis->includes(document.canonicalPath) || !findName(*analysis)) {
      repaired = analyzeWithHole(workspace, document, cursor, findName);
      analysis = repaired.get();
    }
    if (!analysis || name->range == name->definition)
      return std::nullopt;
    auto parameters = findParameters(name->declaration);
    if (!parameters)
      return std::nullopt;
    protocol::SignatureHelp help;
    help.signatures = {
        {name->declaration, analysis->getDocumentation(*name), *parameters}};
    help.activeParameter = bracket.commas;
    return help;
  }
  return std::nullopt;
}
