// Parses and prints names, sets, generics and signatures.

#include "Syntax.h"

using namespace mlir;
using Delimiter = AsmParser::Delimiter;

namespace lamfork::chor {

ParseResult parseName(AsmParser &parser, StringAttr &name) {
  std::string spelling;
  if (parser.parseKeywordOrString(&spelling))
    return failure();
  name = StringAttr::get(parser.getContext(), spelling);
  return success();
}

void printName(AsmPrinter &printer, StringAttr name) {
  printer.printKeywordOrString(name);
}

static OptionalParseResult parseOptionalSet(AsmParser &parser, SetAttr &set) {
  if (succeeded(parser.parseOptionalKeyword("all"))) {
    set = SetAttr::everyone(parser.getContext());
    return success();
  }
  if (failed(parser.parseOptionalLBrace()))
    return std::nullopt;
  SmallVector<StringAttr> names;
  auto parseMember = [&] { return parseName(parser, names.emplace_back()); };
  if (failed(parser.parseOptionalRBrace()) &&
      (parser.parseCommaSeparatedList(parseMember) || parser.parseRBrace()))
    return failure();
  set = SetAttr::get(parser.getContext(), names);
  return success();
}

ParseResult parseSet(AsmParser &parser, SetAttr &set) {
  OptionalParseResult parsed = parseOptionalSet(parser, set);
  if (parsed.has_value())
    return *parsed;
  return parser.emitError(parser.getCurrentLocation(),
                          "expected a set: names in braces, or `all`");
}

void printSet(AsmPrinter &printer, SetAttr set) {
  if (set.isAll()) {
    printer << "all";
    return;
  }
  printer << '{';
  llvm::interleaveComma(set.getNames(), printer,
                        [&](StringAttr name) { printName(printer, name); });
  printer << '}';
}

ParseResult parseGeneric(AsmParser &parser, GenericAttr &generic) {
  StringAttr name;
  StringRef keyword;
  if (parseName(parser, name) || parser.parseColon())
    return failure();
  SMLoc kindLoc = parser.getCurrentLocation();
  if (parser.parseKeyword(&keyword))
    return failure();
  std::optional<Kind> kind = symbolizeKind(keyword);
  if (!kind)
    return parser.emitError(kindLoc,
                            "expected `loc`, `locset`, `anyset` or `type`");
  SetAttr owners;
  if (kind == Kind::Type) {
    OptionalParseResult parsed = parseOptionalSet(parser, owners);
    if (parsed.has_value() && failed(*parsed))
      return failure();
  }
  generic = GenericAttr::get(parser.getContext(), name, *kind, owners);
  return success();
}

void printGeneric(AsmPrinter &printer, GenericAttr generic) {
  printName(printer, generic.getName());
  printer << ": " << stringifyKind(generic.getKind());
  if (generic.getOwners()) {
    printer << ' ';
    printSet(printer, generic.getOwners());
  }
}

ParseResult parseGenerics(AsmParser &parser,
                          SmallVectorImpl<GenericAttr> &generics) {
  return parser.parseCommaSeparatedList(Delimiter::OptionalSquare, [&] {
    return parseGeneric(parser, generics.emplace_back());
  });
}

void printGenerics(AsmPrinter &printer, ArrayRef<GenericAttr> generics) {
  if (generics.empty())
    return;
  printer << '[';
  llvm::interleaveComma(generics, printer, [&](GenericAttr generic) {
    printGeneric(printer, generic);
  });
  printer << ']';
}

ParseResult parseArguments(AsmParser &parser, ArrayAttr &arguments) {
  SmallVector<Attribute> parsed;
  auto parseArgument = [&]() -> ParseResult {
    SetAttr set;
    if (OptionalParseResult isSet = parseOptionalSet(parser, set);
        isSet.has_value()) {
      parsed.push_back(set);
      return *isSet;
    }
    Type type;
    if (parser.parseType(type))
      return failure();
    parsed.push_back(TypeAttr::get(type));
    return success();
  };
  if (parser.parseCommaSeparatedList(Delimiter::OptionalSquare, parseArgument))
    return failure();
  arguments = ArrayAttr::get(parser.getContext(), parsed);
  return success();
}

void printArguments(AsmPrinter &printer, ArrayAttr arguments) {
  if (arguments.empty())
    return;
  printer << '[';
  llvm::interleaveComma(arguments, printer, [&](Attribute argument) {
    if (auto set = dyn_cast<SetAttr>(argument))
      printSet(printer, set);
    else
      printer << argument;
  });
  printer << ']';
}

ParseResult parseSignature(AsmParser &parser, FnType &type,
                           function_ref<ParseResult(Type &)> parseInput) {
  SMLoc loc = parser.getCurrentLocation();
  SmallVector<GenericAttr> generics;
  SmallVector<Type> inputs;
  Type result;
  SetAttr team;
  if (parseGenerics(parser, generics) ||
      parser.parseCommaSeparatedList(
          Delimiter::Paren,
          [&] { return parseInput(inputs.emplace_back()); }) ||
      parser.parseArrow() || parser.parseType(result) ||
      parser.parseKeyword("team") || parseSet(parser, team))
    return failure();
  type = parser.getChecked<FnType>(loc, parser.getContext(), ArrayRef(generics),
                                   ArrayRef(inputs), result, team);
  return success(type != nullptr);
}

void printSignature(AsmPrinter &printer, FnType type,
                    function_ref<void(unsigned)> printInput) {
  printGenerics(printer, type.getGenerics());
  printer << '(';
  llvm::interleaveComma(llvm::seq<unsigned>(type.getInputs().size()), printer,
                        printInput);
  printer << ") -> " << type.getResult() << " team ";
  printSet(printer, type.getTeam());
}

} // namespace lamfork::chor
