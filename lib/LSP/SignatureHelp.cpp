// Finds the call that the cursor is in, and its parameters.

#include "Cursor.h"
#include "Editing.h"

#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::lsp;
using syntax::Tok;
using syntax::Token;
using Document = Workspace::Document;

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
