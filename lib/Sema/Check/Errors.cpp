// Reports errors, so that each mistake is reported once.

#include "Check/Errors.h"

#include "Check/Prelude.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

Diagnostics &sema::getSink(Context &ctx, Diag id) {
  ++ctx.errorCount;
  if (ctx.item)
    ctx.item->hasErrors = true;
  bool mayBeLost =
      id == Diag::UnknownName || id == Diag::NotOffered || id == Diag::NoMain;
  bool isCascade = (ctx.item && ctx.item->syntax->isBroken) ||
                   (mayBeLost && ctx.input.module.isIncomplete);
  return isCascade ? ctx.discarded : ctx.diagnostics;
}

std::string sema::show(Context &ctx, const Type *type) {
  constexpr size_t longest = 200;
  std::string text = toString(ctx.unifier.resolve(type));
  return text.size() <= longest ? text : text.substr(0, longest) + "...";
}

/// Whether `outer` is an `Option` or a `Result` of `inner`.
static bool isWrapped(Context &ctx, const Type *outer, const Type *inner) {
  const auto *nominal = dyn_cast<NominalType>(outer);
  return (isPreludeType(outer, "Option") || isPreludeType(outer, "Result")) &&
         ctx.unifier.resolve(nominal->args.front().type) == inner;
}

/// Advises on the number at `range`, which should be a `wanted`.
static void offerConversion(Context &ctx, Diagnostic &error, SourceRange range,
                            const Type *wanted, bool isLocal = true) {
  std::string type = show(ctx, wanted);
  StringRef text = ctx.sources.getText(range);
  std::string advice =
      "number types never mix; convert with `" + type + "(...)`";
  if (isFloat(wanted->kind) && llvm::all_of(text, llvm::isDigit))
    error.fix("a float literal has a dot", range, text + ".0");
  else if (isLocal && !text.contains('\n'))
    error.fix(advice, range, type + "(" + text + ")");
  else
    error.hint(advice);
}

Diagnostic &sema::reportMismatch(Context &ctx, SourceRange range,
                                 const Type *expected, const Type *found) {
  expected = ctx.unifier.resolve(expected);
  found = ctx.unifier.resolve(found);
  Diagnostic &error = report(ctx, Diag::TypeMismatch, range,
                             show(ctx, expected), show(ctx, found));
  const Type *wanted = stripHolders(expected);
  const Type *given = stripHolders(found);
  if (show(ctx, expected) == show(ctx, found))
    error.hint("two different declarations have the same name");
  else if (isNumber(wanted) && isNumber(given))
    offerConversion(ctx, error, range, wanted, /*isLocal=*/found->isLocal);
  else if (wanted == ctx.stringType && isNumber(given))
    error.hint(R"x(write a number as text with `toString(x)` or `"\(x)"`)x");
  else if (wanted == ctx.boolType && isNumber(given))
    error.hint("only a `Bool` is true or false; compare it, as in `x != 0`");
  else if (isa<ArrayType>(wanted) && given == ctx.stringType)
    error.hint("a string is no array; search it with `indexOf`, or take its "
               "`toBytes` or `codePoints`");
  else if (isa<ArrayType>(wanted) && isPreludeType(given, "Map"))
    error.hint("a map is no array; search it with `containsKey`, or take its "
               "`keys`, `values` or `entries`");
  else if (isa<ArrayType>(wanted) && isPreludeType(given, "Set"))
    error.hint("a set is no array; search it with `setContains`, or take its "
               "`elements`");
  else if (isWrapped(ctx, given, wanted))
    error.hint("take the value out with `match`, or with `?` to return early");
  else if (isWrapped(ctx, wanted, given))
    error.hint(
        "wrap it in `" +
        llvm::Twine(show(ctx, wanted).starts_with("Option") ? "Some" : "Ok") +
        "(...)`");
  else if (isa<FunctionType>(wanted) && isa<FunctionType>(given) &&
           cast<FunctionType>(given)->isIo && !cast<FunctionType>(wanted)->isIo)
    error.hint("a function that calls an `io fn` is not pure");
  else if (isa<ChoreoType>(wanted) && isa<ChoreoType>(given) &&
           toString(cast<ChoreoType>(wanted)->team) !=
               toString(cast<ChoreoType>(given)->team))
    error.hint("the team is part of a choreography's type");
  else if (wanted->isUnit())
    error.hint("end the statement with `;` to drop its value");
  return error;
}

Diagnostic &sema::reportShape(Context &ctx, SourceRange range, StringRef wanted,
                              const Type *found) {
  bool isKnown = stripHolders(ctx.unifier.resolve(found)) == ctx.errorType;
  return (isKnown ? ctx.discarded : getSink(ctx, Diag::WrongShape))
      .report(Diag::WrongShape, range, wanted, show(ctx, found));
}

void sema::reportDuplicate(Context &ctx, syntax::Name name, SourceRange first) {
  report(ctx, Diag::DuplicateName, name.range, name.text)
      .note(first, "it is first declared here");
}

Diagnostic &sema::reportMisuse(Context &ctx, Diag id, syntax::Name name,
                               const Symbol &symbol, StringRef wanted) {
  if (symbol.isBroken())
    return ctx.discarded.report(id, name.range, name.text, "", wanted);
  return report(ctx, id, name.range, name.text, symbol.describe(), wanted);
}

void sema::suggest(Diagnostic &error, syntax::Name name,
                   const SpellChecker &spelling) {
  if (StringRef best = spelling.getBest(); !best.empty())
    error.fix("did you mean `" + best + "`?", name.range, best);
}

std::string sema::nameCallee(Context &ctx, SourceRange callee) {
  constexpr size_t longest = 40;
  StringRef text = ctx.sources.getText(callee);
  if (text.size() > longest || text.contains('\n'))
    return "the callee";
  return "`" + text.str() + "`";
}

std::string sema::showHolders(LocationSet holders) {
  return holders.isEmpty() ? "no location" : "`" + toString(holders) + "`";
}
