// Parses sets, types, generics and signatures.

#include "Parser.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace lamfork;
using namespace lamfork::syntax;

Set Parser::parseSet() {
  Set set;
  set.range = peek().range;
  if (accept(Tok::All)) {
    set.isAll = true;
  } else if (accept(Tok::LeftBrace)) {
    tokens[position - 1].opensSet = true;
    if (at(Tok::RightBrace))
      failExpected("a location").hint("braces hold at least one name");
    set.names =
        parseList(Tok::RightBrace, [&] { return expectName("a location"); });
  } else {
    Name name = expectName("a location or a set");
    set.names = arena.copy(ArrayRef(name));
  }
  set.range = since(set.range);
  return set;
}

/// Whether the next word is the `each` of a type, and not a location's name.
bool Parser::atEachSet() const {
  if (!atWord("each") || !at(Tok::LeftBrace, 1))
    return atWord("each") && (at(Tok::Name, 1) || at(Tok::All, 1));
  // No block starts with a name and a comma.
  return !isBeforeBody || (at(Tok::Name, 2) && at(Tok::Comma, 3));
}

Type *Parser::parseType() {
  Nesting nesting(*this);
  if (at(Tok::Io) || at(Tok::Fn)) {
    auto *type = start<FunctionType>();
    type->isIo = accept(Tok::Io);
    expect(Tok::Fn);
    type->signature.range = peek().range;
    parseParamsAndResult(type->signature, /*areNamed=*/false);
    return finish(type);
  }
  if (at(Tok::Choreo)) {
    auto *type = start<ChoreoType>();
    take();
    type->signature = parseChoreoSignature(/*areNamed=*/false);
    return finish(type);
  }

  Type *atom = parseTypeAtom();
  if (!accept(Tok::At))
    return atom;
  auto *type = startAt<LocatedType>(atom->range);
  type->local = atom;
  type->isEach = atEachSet();
  if (type->isEach)
    take();
  type->holders = parseSet();
  return finish(type);
}

Type *Parser::parseTypeAtom() {
  llvm::SaveAndRestore enclosed(isBeforeBody, false);
  if (at(Tok::LeftParen))
    return parseParenthesized<TupleType>([&] { return parseType(); });
  if ((atWord("Loc") || atWord("LocSet")) && at(Tok::LeftBrace, 1)) {
    auto *type = start<BoundedType>();
    type->isSet = take().text == "LocSet";
    type->bound = parseSet();
    return finish(type);
  }
  if (!at(Tok::Name)) {
    auto *type = start<ErrorType>();
    bool isBracket = at(Tok::LeftBracket);
    Diagnostic &error = failExpected("a type");
    if (isBracket)
      error.hint("an array type is written `Array[T]`");
    return type;
  }
  auto *type = start<NamedType>();
  type->name = expectItemName();
  if (at(Tok::LeftBracket))
    type->args = parseGenericArgs();
  else if (at(Tok::Less))
    failExpected("`[`").hint("generic arguments go in square brackets");
  return finish(type);
}

/// Parses `(":" type)?`.
const Type *Parser::parseAnnotation() {
  return accept(Tok::Colon) ? parseType() : nullptr;
}

ArrayRef<const Type *> Parser::parseGenericArgs() {
  take();
  return parseList(Tok::RightBracket, [&]() -> const Type * {
    if (!at(Tok::LeftBrace) && !at(Tok::All))
      return parseType();
    auto *argument = start<SetArgument>();
    argument->set = parseSet();
    return finish(argument);
  });
}

ArrayRef<Generic> Parser::parseGenerics() {
  if (!accept(Tok::LeftBracket))
    return {};
  return parseList(Tok::RightBracket, [&] {
    Generic generic;
    generic.range = peek().range;
    generic.name = expectName();
    if (!accept(Tok::Colon))
      return generic;
    if (atWord("loc"))
      generic.kind = Generic::Kind::Loc;
    else if (atWord("locset"))
      generic.kind = Generic::Kind::LocSet;
    else if (atWord("anyset"))
      generic.kind = Generic::Kind::AnySet;
    else if (atWord("number"))
      generic.kind = Generic::Kind::Number;
    else if (isPrelude && atWord("integer"))
      generic.kind = Generic::Kind::Integer;
    else if (isPrelude && atWord("float"))
      generic.kind = Generic::Kind::Float;
    else if (!at(Tok::Type))
      failExpected("`loc`, `locset`, `anyset`, `type` or `number`");
    if (take().kind == Tok::Type && accept(Tok::At))
      generic.owners = parseSet();
    generic.range = since(generic.range);
    return generic;
  });
}

Param Parser::parseParam(bool isNamed) {
  Name name;
  bool isMutable = isNamed && canDeclareVar && accept(Tok::Var);
  if (isNamed && at(Tok::Var) && at(Tok::Name, 1))
    failExpected("a name").hint("only a local `fn` with a body takes a `var`; "
                                "elsewhere copy it: `var x = x;`");
  if (isNamed) {
    name = expectName();
    if (!accept(Tok::Colon))
      failExpected("`:` and a type");
  }
  return {name, parseType(), isMutable};
}

void Parser::parseParamsAndResult(Signature &signature, bool areNamed) {
  expect(Tok::LeftParen);
  signature.params = parseList(Tok::RightParen, [&] {
    llvm::SaveAndRestore enclosed(isBeforeBody, false);
    return parseParam(areNamed);
  });
  llvm::SaveAndRestore result(isBeforeBody, isBeforeBody || areNamed);
  if (accept(Tok::Arrow))
    signature.result = parseType();
  signature.range = since(signature.range);
}

Signature Parser::parseChoreoSignature(bool areNamed) {
  Signature signature;
  signature.range = peek().range;
  signature.generics = parseGenerics();
  parseParamsAndResult(signature, areNamed);
  if (accept(Tok::With))
    signature.with = parseSet();
  signature.range = since(signature.range);
  return signature;
}
