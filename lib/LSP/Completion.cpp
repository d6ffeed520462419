// Lists what could stand at the cursor.

#include "Cursor.h"
#include "Editing.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace lamfork;
using namespace lamfork::lsp;
using syntax::Tok;
using syntax::Token;
using Document = Workspace::Document;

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
    // These are keywords only where the grammar shows them.
    for (StringRef word :
         {"anyset", "as", "each", "export", "from", "loc", "locset", "number"})
      if (!seen.contains(word))
        addKeyword(word);
  }
  return items;
}
