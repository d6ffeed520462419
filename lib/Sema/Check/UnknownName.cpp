// Reports a name that is not found, with what may have been meant.

#include "Check/UnknownName.h"

#include "Check/Errors.h"
#include "Check/Names.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace lamfork;
using namespace lamfork::sema;

/// What this language calls a type or a value that another calls `name`, or
/// empty.
static StringRef translate(Namespace space, StringRef name) {
  if (space == Namespace::Types)
    return llvm::StringSwitch<StringRef>(name)
        .Cases({"i8", "int8"}, "Int8")
        .Cases({"i16", "int16"}, "Int16")
        .Cases({"i32", "int32"}, "Int32")
        .Cases({"i64", "int64", "Int64", "isize", "usize", "char", "rune"},
               "Int")
        .Cases({"u8", "uint8", "byte"}, "UInt8")
        .Cases({"u16", "uint16"}, "UInt16")
        .Cases({"u32", "uint32"}, "UInt32")
        .Cases({"u64", "uint64", "uint"}, "UInt64")
        .Cases({"f32", "float32"}, "Float32")
        .Cases({"f64", "float64", "Float64", "double"}, "Float")
        .Case("str", "String")
        .Cases({"Vec", "list"}, "Array")
        .Cases({"HashMap", "dict", "map"}, "Map")
        .Case("Optional", "Option")
        .Default("");
  return llvm::StringSwitch<StringRef>(name)
      .Cases({"nil", "null"}, "None")
      .Case("True", "true")
      .Case("False", "false")
      .Cases({"println", "printf", "Println", "Printf"}, "print")
      .Case("append", "push")
      .Cases({"length", "size"}, "len")
      .Cases({"str", "String", "to_string"}, "toString")
      .Cases({"int", "int64"}, "Int")
      .Cases({"float", "float64"}, "Float")
      .Case("sorted", "sort")
      .Case("get", "lookup")
      .Default("");
}

std::string sema::findFunctionForMethod(Context &ctx, StringRef name) {
  for (const std::string &candidate :
       {name.str(), translate(Namespace::Values, name).str(),
        llvm::convertToCamelFromSnakeCase(name)}) {
    Symbol symbol =
        find(ctx, Namespace::Values, {candidate, {}}).value_or(Symbol());
    if (symbol.get<const FunctionDecl>() || symbol.get<const Builtin>())
      return candidate;
  }
  return "";
}

static void suggestSpelling(Context &ctx, Diagnostic &error, Namespace space,
                            syntax::Name name, StringRef what) {
  if (ctx.errorCount > maxSuggestions)
    return;
  SpellChecker spelling(name.text);
  forEachVisible(ctx, space, name, [&](StringRef text, const Symbol &symbol) {
    if (what != "location" || symbol.get<const Binder>())
      spelling.consider(text);
  });
  suggest(error, name, spelling);
}

static void reportUnknownPrefixed(Context &ctx, Namespace space,
                                  syntax::Name name, StringRef what) {
  syntax::Name plain{name.text, name.range};
  const syntax::NamedImport *import = findImport(ctx, name.prefix);
  if (!import) {
    Diagnostic &error =
        report(ctx, Diag::UnknownName, name.prefixRange, "import", name.prefix);
    std::optional<Symbol> symbol = find(ctx, space, plain);
    if (symbol && symbol->get<const Variant>())
      error.fix("a variant's name stands alone", name.getWholeRange(),
                name.text);
    else if (name.text == "new")
      error.hint(
          R"(an empty array is `[]`, a map `emptyMap()` and a string `""`; a struct is built as `Point(x: 1, y: 2)`)");
    else
      error.hint(
          "`::` follows the name of an import, as in `import \"file.lfk\" as " +
          name.prefix + ";`");
    return;
  }
  Diagnostic &error =
      report(ctx, Diag::NotOffered, name.range, name.prefix, what, name.text);
  std::optional<Symbol> hidden =
      ctx.globals.find(space, name.text, ctx.globals.getView(*import));
  if (!hidden)
    suggestSpelling(ctx, error, space, name, what);
  else if (hidden->get<const Binder>())
    error.fix("a location has no prefix", name.getWholeRange(), name.text);
  else
    error.note(hidden->range, "a name that starts with `_` is not offered");
}

/// Gives the prefix of an import that offers the name, if one does.
static bool suggestPrefix(Context &ctx, Diagnostic &error, Namespace space,
                          syntax::Name name) {
  for (const syntax::NamedImport &import :
       ctx.input.module.files[ctx.item->syntax->file].named) {
    if (find(ctx, space, {name.text, name.range, import.prefix.text})) {
      error.fix("it is an item of `" + import.prefix.text + "`",
                name.range.before(), import.prefix.text + "::");
      return true;
    }
  }
  return false;
}

void sema::reportUnknownName(Context &ctx, Namespace space, syntax::Name name,
                             StringRef what) {
  if (!name.prefix.empty())
    return reportUnknownPrefixed(ctx, space, name, what);
  Diagnostic &error =
      report(ctx, Diag::UnknownName, name.range, what, name.text);
  if (suggestPrefix(ctx, error, space, name))
    return;
  Namespace other =
      space == Namespace::Values ? Namespace::Types : Namespace::Values;
  bool isVariableOrLocation = what == "variable" || what == "location";
  if (SourceRange ended = ctx.item->endedNames.lookup(name.text);
      ended.isValid()) {
    error.note(ended, "this `" + name.text + "` ended with its block");
  } else if (StringRef ours = translate(space, name.text);
             !ours.empty() && !isVariableOrLocation) {
    error.fix("here it is called `" + ours + "`", name.range, ours);
  } else if (std::optional<Symbol> symbol = find(ctx, other, name)) {
    const auto *decl = symbol->get<const TypeDecl>();
    bool hasVariants = decl && decl->kind != TypeDecl::Kind::Struct;
    error.hint("`" + name.text + "` is " + symbol->describe() +
               (hasVariants ? "; its variants' names stand alone" : ""));
  } else if (name.text == "Loc" || name.text == "LocSet") {
    error.hint("it needs a bound, as in `" + name.text + "{A, B}`");
  } else if (findImport(ctx, name.text)) {
    error.hint("the items of an import are written `" + name.text + "::item`");
  } else if (name.text == "enumerate") {
    error.hint("for the positions, write `for i in 0..len(xs)`");
  } else if (name.text == "fmt") {
    error.hint(R"x(print with `print("x = \(x)")`)x");
  } else {
    suggestSpelling(ctx, error, space, name, what);
    if (what == "location" && error.hints.empty())
      error.hint("declare it with `locations " + name.text + ";`");
    else if (what == "variable" && error.hints.empty())
      error.hint("declare it first, with `var " + name.text + " = ...;`");
  }
}
