// Declares and finds names and variables.

#include "Check/Names.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

/// Whether only the prelude may use this item of its own.
static bool isPrivate(StringRef name, const Symbol &symbol) {
  const auto *variant = symbol.get<const Variant>();
  return name.starts_with("_") ||
         (variant && llvm::any_of(variant->fields, [](const Field &field) {
            return field.name.starts_with("_");
          }));
}

std::optional<Symbol> sema::find(Context &ctx, Namespace space,
                                 StringRef name) {
  if (std::optional<Symbol> symbol = ctx.item->locals[space].find(name))
    return symbol;
  if (ctx.item->syntax->isPrelude)
    return ctx.prelude[space].find(name);
  if (std::optional<Symbol> symbol = ctx.globals[space].find(name))
    return symbol;
  std::optional<Symbol> symbol = ctx.prelude[space].find(name);
  return symbol && !isPrivate(name, *symbol) ? symbol : std::nullopt;
}

Symbol sema::lookUp(Context &ctx, Namespace space, syntax::Name name,
                    StringRef what) {
  if (std::optional<Symbol> symbol = find(ctx, space, name.text)) {
    mention(ctx, name, *symbol);
    if (symbol->isBroken()) {
      ctx.item->hasErrors = true;
      ++ctx.errorCount;
    }
    return *symbol;
  }

  Diagnostic &error =
      report(ctx, Diag::UnknownName, name.range, what, name.text);
  Namespace other =
      space == Namespace::Values ? Namespace::Types : Namespace::Values;
  if (SourceRange ended = ctx.item->endedNames.lookup(name.text);
      ended.isValid()) {
    error.note(ended, "this `" + name.text + "` ended with its block");
  } else if (std::optional<Symbol> symbol = find(ctx, other, name.text)) {
    error.hint("`" + name.text + "` is " + symbol->describe());
  } else if (name.text == "Loc" || name.text == "LocSet") {
    error.hint("it needs a bound, as in `" + name.text + "{A, B}`");
  } else if (ctx.errorCount <= maxSuggestions) {
    SpellChecker spelling(name.text);
    for (Namespaces *table : {&ctx.item->locals, &ctx.globals, &ctx.prelude})
      for (const Scope::Entry &entry : (*table)[space].getEntries())
        if (find(ctx, space, entry.name) &&
            (what != "location" || entry.symbol.get<const Binder>()))
          spelling.consider(entry.name);
    suggest(ctx, error, name, spelling);
    if (what == "location" && error.hints.empty())
      error.hint("declare it with `locations " + name.text + ";`");
  }
  // The name's later uses in this block are the same mistake.
  ctx.item->locals[space].add(name.text, Symbol());
  return {};
}

void sema::mention(Context &ctx, syntax::Name name, const Symbol &symbol) {
  if (ctx.index && name && !ctx.item->syntax->isPrelude)
    ctx.mentions.push_back({name, symbol});
}

void sema::declare(Context &ctx, Namespace space, syntax::Name name,
                   Symbol symbol, const ScopeGuard *unique) {
  Scope &scope = ctx.item->locals[space];
  if (name.text == "_")
    return;
  if (unique)
    if (auto first = scope.find(name.text, unique->getFirst(space));
        first && first->range.isValid()) {
      reportDuplicate(ctx, name, first->range);
      symbol = Symbol();
    }
  scope.add(name.text, symbol);
  mention(ctx, name, symbol);
}

void sema::declare(Context &ctx, const Binder *binder,
                   const ScopeGuard *unique) {
  declare(ctx, binder->isType() ? Namespace::Types : Namespace::Values,
          {binder->name, binder->range}, {binder, binder->range}, unique);
}

void sema::declare(Context &ctx, const Variable *variable,
                   const ScopeGuard *unique) {
  declare(ctx, Namespace::Values, {variable->name, variable->range},
          {variable, variable->range}, unique);
}

Variable *sema::makeVariable(Context &ctx, syntax::Name name,
                             const Type *type) {
  auto *variable = make<Variable>(ctx, name.range, type);
  variable->name = name.text;
  variable->index = ctx.item->variableCount++;
  return variable;
}

void sema::capture(Context &ctx, const Variable *variable) {
  for (Frame &frame : llvm::reverse(ctx.item->frames))
    if (variable->index >= frame.firstVariable ||
        !frame.captures.insert(variable))
      return;
}

const Variable *sema::resolveAssigned(Context &ctx, syntax::Name name,
                                      SourceRange assignment) {
  Symbol symbol = lookUp(ctx, Namespace::Values, name, "variable");
  if (symbol.isBroken())
    return nullptr;
  const auto *variable = symbol.get<const Variable>();
  if (!variable) {
    report(ctx, Diag::Immutable, assignment, name.text,
           ("is " + symbol.describe()).str());
    return nullptr;
  }
  if (!variable->isMutable) {
    Diagnostic &error =
        report(ctx, Diag::Immutable, assignment, name.text, "is not a `var`")
            .note(variable->range, "it is declared here");
    if (SourceRange let = ctx.item->letKeywords.lookup(variable); let.isValid())
      error.fix("declare it with `var`", let, "var");
    else
      error.hint("copy it first: `var " + name.text + " = " + name.text + ";`");
    return nullptr;
  }

  const Frame &frame = ctx.item->frames.back();
  if (variable->index >= frame.firstVariable)
    return variable;
  bool isChoreographic =
      frame.kind != Frame::Kind::Choreo && !variable->type->isLocal;
  report(ctx, Diag::Immutable, assignment, name.text,
         isChoreographic ? "belongs to the choreography"
                         : "is captured by this closure")
      .note(variable->range, "it is declared here")
      .hint(isChoreographic
                ? "assign the computation's result: `" + name.text.str() +
                      " = " + toString(ctx.types.getOwners(variable->type)) +
                      ".(...);`"
                : "a closure has a copy; return the new value instead");
  return nullptr;
}
