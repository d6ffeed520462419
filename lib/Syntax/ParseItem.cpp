// Parses the items of a file.

#include "Parser.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace lamfork;
using namespace lamfork::syntax;

std::vector<const Item *> Parser::parseFile(unsigned file) {
  std::vector<const Item *> result;
  while (!at(Tok::End)) {
    size_t first = position;
    tokens[first].startsStatement = true;
    SmallVector<Item *, 1> items;
    parseItem(items);
    for (Item *item : items) {
      item->file = file;
      item->isPrelude = isPrelude;
      item->isBroken = hasFailed;
      if (item->name)
        result.push_back(item);
      else
        module.isIncomplete = true;
    }
    if (isStuck)
      skipItem(first);
  }
  // A comment with no end may hide any number of items.
  if (position > 0 && tokens[position - 1].kind == Tok::Error)
    module.isIncomplete = true;
  return result;
}

void Parser::parseItem(SmallVectorImpl<Item *> &items) {
  bool followsError = std::exchange(hasFailed, false);
  switch (peek().kind) {
  case Tok::Import:
    return items.push_back(parseImport());
  case Tok::Locations:
    return parseLocations(items);
  case Tok::Const:
    return items.push_back(parseConst());
  case Tok::Type:
    return items.push_back(parseAlias());
  case Tok::Struct:
  case Tok::Enum:
    return items.push_back(parseData());
  case Tok::Extern:
    return items.push_back(isPrelude && at(Tok::Choreo, 1) ? parseChoreoItem()
                                                           : parseFunction());
  case Tok::Io:
  case Tok::Fn:
    return items.push_back(parseFunction());
  case Tok::Choreo:
    return items.push_back(at(Tok::Enum, 1) ? parseData() : parseChoreoItem());
  default:
    if (atExport())
      return items.push_back(parseFunction());
    module.isIncomplete = true;
    // This is the rest of a broken item whose braces did not match.
    isStuck = followsError;
    if (Diagnostic &error = failExpected("an item"); error.hints.empty())
      error.hint(
          "an item starts with `choreo`, `fn`, `io fn`, `extern`, `export`, "
          "`struct`, `enum`, `type`, `const`, `locations` or `import`");
  }
}

Item *Parser::parseImport() {
  auto *item = start<ImportItem>();
  take();
  if (at(Tok::String) && !peek().text.empty())
    item->name = {peek().text, take().range};
  else
    failExpected("a path in quotes");
  if (atWord("as")) {
    take();
    item->prefix = expectName("a name for the import");
  }
  expectSemicolon();
  return finish(item);
}

void Parser::parseLocations(SmallVectorImpl<Item *> &items) {
  take();
  while (!at(Tok::Semicolon)) {
    auto *item = start<LocationItem>();
    item->name = expectName("the name of a location");
    items.push_back(item);
    if (!accept(Tok::Comma))
      break;
  }
  // A missing comma loses the names after it.
  module.isIncomplete |= !at(Tok::Semicolon) && !peek().startsLine;
  expectSemicolon();
}

Item *Parser::parseConst() {
  auto *item = start<ConstItem>();
  take();
  item->name = expectName();
  item->type = parseAnnotation();
  expect(Tok::Equal);
  item->value = parseExpr(Layer::Local);
  item->isHeadBroken = hasFailed;
  expectSemicolon();
  return finish(item);
}

Item *Parser::parseAlias() {
  auto *item = start<AliasItem>();
  take();
  item->name = expectName();
  item->generics = parseGenerics();
  expect(Tok::Equal);
  item->type = parseType();
  item->isHeadBroken = hasFailed;
  expectSemicolon();
  return finish(item);
}

Item *Parser::parseData() {
  auto *item = start<DataItem>();
  bool isChoreo = accept(Tok::Choreo);
  item->isStruct = take().kind == Tok::Struct;
  item->name = expectName();
  item->generics = parseGenerics();
  if (isChoreo && expect(Tok::At))
    item->owners = parseSet();
  expect(Tok::LeftBrace);

  if (item->isStruct) {
    DataItem::Variant only{item->name, parseList(Tok::RightBrace, [&] {
                             return parseParam(true);
                           })};
    item->variants = arena.copy(ArrayRef(only));
  } else {
    item->variants = parseList(Tok::RightBrace, [&] {
      DataItem::Variant variant{expectName("the name of a variant"), {}};
      if (accept(Tok::LeftParen))
        variant.fields =
            parseList(Tok::RightParen, [&] { return parseParam(false); });
      return variant;
    });
    // Later variants are lost.
    module.isIncomplete |= hasFailed;
  }
  item->isHeadBroken = hasFailed;
  return finish(item);
}

Item *Parser::parseFunction() {
  auto *item = start<FunctionItem>();
  item->isExport = atExport();
  if (item->isExport)
    take();
  bool isExtern = accept(Tok::Extern);
  item->isIo = accept(Tok::Io);
  expect(Tok::Fn);
  item->name = expectName();
  item->signature.range = peek().range;
  if (!isExtern || isPrelude)
    item->signature.generics = parseGenerics();
  {
    llvm::SaveAndRestore inSignature(canDeclareVar, !isExtern);
    parseParamsAndResult(item->signature, /*areNamed=*/true);
  }
  item->isHeadBroken =
      hasFailed || !at(isExtern ? Tok::Semicolon : Tok::LeftBrace);
  if (isExtern) {
    expectSemicolon();
  } else {
    llvm::SaveAndRestore inFunction(canReturn, true);
    item->body = parseBlock(Layer::Local);
  }
  return finish(item);
}

Item *Parser::parseChoreoItem() {
  auto *item = start<ChoreoItem>();
  bool isExtern = accept(Tok::Extern);
  take();
  item->name = expectName();
  item->signature = parseChoreoSignature(/*areNamed=*/true);
  item->isHeadBroken =
      hasFailed || !at(isExtern ? Tok::Semicolon : Tok::LeftBrace);
  if (isExtern)
    expectSemicolon();
  else
    item->body = parseBlock(Layer::Choreo);
  return finish(item);
}
