// Declares and finds names and variables.

#include "Check/Names.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Constant.h"
#include "Check/UnknownName.h"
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

void sema::mention(Context &ctx, syntax::Name name, const Symbol &symbol) {
  if (ctx.input.index && name && !ctx.item->syntax->isPrelude) {
    ctx.mentions.push_back({name, symbol});
    if (const syntax::NamedImport *import = findImport(ctx, name.prefix))
      ctx.mentions.push_back(
          {{name.prefix, name.prefixRange}, {import, import->prefix.range}});
  }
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
    Diagnostic &error = report(ctx, Diag::Immutable, assignment, name.text,
                               ("is " + symbol.describe()).str());
    if (symbol.get<const Binder>())
      error.hint("declare a variable that it holds, as in `var x = " +
                 name.text + ".0;`, and assign that");
    return nullptr;
  }
  if (!variable->isMutable) {
    Diagnostic &error =
        report(ctx, Diag::Immutable, assignment, name.text, "is not a `var`")
            .note(variable->range, "it is declared here");
    if (SourceRange let = ctx.item->letKeywords.lookup(variable); let.isValid())
      error.fix("declare it with `var`", let,
                let.begin == let.end ? "var " : "var");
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

const syntax::NamedImport *sema::findImport(Context &ctx, StringRef prefix) {
  for (const syntax::NamedImport &import :
       ctx.input.module.files[ctx.item->syntax->file].named)
    if (import.prefix.text == prefix)
      return &import;
  return nullptr;
}

static std::optional<Symbol> findOffered(Context &ctx, Namespace space,
                                         StringRef name,
                                         const syntax::NamedImport &import) {
  std::optional<Symbol> symbol =
      ctx.globals.find(space, name, ctx.globals.getView(import));
  return symbol && !name.starts_with("_") && !symbol->get<const Binder>()
             ? symbol
             : std::nullopt;
}

std::optional<Symbol> sema::find(Context &ctx, Namespace space,
                                 syntax::Name name) {
  if (!name.prefix.empty()) {
    const syntax::NamedImport *import = findImport(ctx, name.prefix);
    return import ? findOffered(ctx, space, name.text, *import) : std::nullopt;
  }
  if (std::optional<Symbol> symbol = ctx.item->locals[space].find(name.text))
    return symbol;
  if (ctx.item->syntax->isPrelude)
    return ctx.prelude[space].find(name.text);
  if (std::optional<Symbol> symbol = ctx.globals.find(
          space, name.text, ctx.globals.getView(ctx.item->syntax->file)))
    return symbol;
  std::optional<Symbol> symbol = ctx.prelude[space].find(name.text);
  if (symbol && !isPrivate(name.text, *symbol))
    return symbol;
  return space == Namespace::Values ? ctx.locations.find(name.text)
                                    : std::nullopt;
}

void sema::forEachVisible(
    Context &ctx, Namespace space, syntax::Name name,
    llvm::function_ref<void(StringRef, const Symbol &)> visit) {
  auto consider = [&](StringRef text) {
    name.text = text;
    if (std::optional<Symbol> symbol = find(ctx, space, name))
      visit(text, *symbol);
  };
  for (const Scope::Entry &entry : ctx.item->locals[space].getEntries())
    consider(entry.name);
  llvm::for_each(ctx.globals.getNames(space), consider);
  for (const Scope::Entry &entry : ctx.prelude[space].getEntries())
    consider(entry.name);
}

bool sema::isBeingCompleted(Context &ctx, syntax::Name name) {
  return ctx.input.index && name && name.text == ctx.input.index->hole;
}

static void addCandidates(Context &ctx, Namespace space, syntax::Name name,
                          StringRef what) {
  forEachVisible(ctx, space, name, [&](StringRef text, const Symbol &symbol) {
    // The prelude's constants get their types only when they are needed.
    if (auto *constant = symbol.get<Constant>();
        constant && constant->decl->isPrelude)
      checkConstant(ctx, *constant);
    if (what != "location" || symbol.get<const Binder>())
      ctx.candidates.push_back({{text, name.range}, symbol});
  });
  // A number type is also the function that converts to it.
  if (space == Namespace::Values && what == "name" &&
      ctx.item->frames.back().kind != Frame::Kind::Choreo)
    forEachVisible(
        ctx, Namespace::Types, name, [&](StringRef text, const Symbol &symbol) {
          const auto *kind = std::get_if<Type::Kind>(&symbol.meaning);
          if (kind && (isInteger(*kind) || isFloat(*kind)))
            ctx.candidates.push_back({{text, name.range}, symbol});
        });
  if (name.prefix.empty() && what != "location")
    for (const syntax::NamedImport &import :
         ctx.input.module.files[ctx.item->syntax->file].named)
      ctx.candidates.push_back(
          {{import.prefix.text, name.range}, {&import, import.prefix.range}});
}

Symbol sema::lookUp(Context &ctx, Namespace space, syntax::Name name,
                    StringRef what) {
  if (isBeingCompleted(ctx, name))
    addCandidates(ctx, space, name, what);
  if (std::optional<Symbol> symbol = find(ctx, space, name)) {
    mention(ctx, name, *symbol);
    if (symbol->isBroken()) {
      ctx.item->hasErrors = true;
      ++ctx.errorCount;
    }
    return *symbol;
  }
  reportUnknownName(ctx, space, name, what);
  // The name's later uses in this block are the same mistake.
  if (name.prefix.empty())
    ctx.item->locals[space].add(name.text, Symbol());
  return {};
}
