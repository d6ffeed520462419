// Gives each item its declaration and its name.

#include "Check/Declarations.h"

#include "Check/Errors.h"
#include "Check/Names.h"

using namespace lamfork;
using namespace lamfork::sema;

/// Whether the name is new.
static bool declareGlobal(Context &ctx, Namespace space, syntax::Name name,
                          Symbol symbol) {
  const syntax::Item *item = ctx.item->syntax;
  bool isLocation = isa<syntax::LocationItem>(item);
  symbol.range = name.range;
  std::optional<Symbol> first =
      item->isPrelude ? ctx.prelude[space].find(name.text)
                      : ctx.globals.findClash(space, name.text, item->file);
  if (!first && isLocation)
    first = ctx.locations.find(name.text);
  if (first) {
    reportDuplicate(ctx, name, first->range);
    // Nothing tells which of the two a use means.
    symbol = {Broken(), first->range};
  }
  if (item->isPrelude)
    ctx.prelude[space].add(name.text, symbol);
  else
    ctx.globals.add(space, name.text, symbol, item->file);
  if (isLocation)
    ctx.locations.add(name.text, symbol);
  mention(ctx, name, symbol);
  return !first;
}

template <typename T>
static T *makeDecl(Arena &arena, const syntax::Item *syntax) {
  T *decl = arena.make<T>();
  decl->name = syntax->name.text;
  decl->range = syntax->name.range;
  decl->isPrelude = syntax->isPrelude;
  return decl;
}

static TypeDecl *declareData(Context &ctx, const syntax::DataItem *syntax) {
  auto *decl = makeDecl<TypeDecl>(ctx.program.arena, syntax);
  decl->kind = syntax->isStruct ? TypeDecl::Kind::Struct
               : syntax->owners ? TypeDecl::Kind::ChoreoEnum
                                : TypeDecl::Kind::Enum;
  bool isNew = declareGlobal(ctx, Namespace::Types, syntax->name, {decl, {}});

  SmallVector<const Variant *> variants;
  for (const syntax::DataItem::Variant &written : syntax->variants) {
    auto *variant = ctx.program.arena.make<Variant>(
        Variant{written.name.text,
                written.name.range,
                decl,
                static_cast<unsigned>(variants.size()),
                {}});
    variants.push_back(variant);
    if (isNew)
      declareGlobal(ctx, Namespace::Values, written.name, {variant, {}});
    else
      ctx.globals.add(Namespace::Values, variant->name,
                      {Broken(), variant->range}, syntax->file);
  }
  decl->variants = ctx.program.arena.copy(variants);
  ctx.program.typeDecls.push_back(decl);
  if (decl->isPrelude)
    ctx.program.preludeTypes[decl->name] = decl;
  return decl;
}

DeclaredItem sema::declareItem(Context &ctx, const syntax::Item *syntax) {
  ItemGuard guard(ctx, syntax, nullptr);
  Arena &arena = ctx.program.arena;
  DeclaredItem declared{syntax, {}, nullptr};
  auto &meaning = declared.symbol.meaning;

  if (syntax->isHeadBroken) {
    if (isa<syntax::DataItem, syntax::AliasItem>(syntax))
      declareGlobal(ctx, Namespace::Types, syntax->name, {});
  } else if (const auto *data = dyn_cast<syntax::DataItem>(syntax)) {
    declared.decl = declareData(ctx, data);
    return declared;
  } else if (const auto *alias = dyn_cast<syntax::AliasItem>(syntax)) {
    meaning = arena.make<Alias>(Alias{alias, {}});
    declareGlobal(ctx, Namespace::Types, syntax->name, declared.symbol);
    return declared;
  } else if (const auto *constant = dyn_cast<syntax::ConstItem>(syntax)) {
    auto *decl = makeDecl<ConstDecl>(arena, syntax);
    ctx.program.constants.push_back(decl);
    meaning = arena.make<Constant>(Constant{constant, decl});
    declared.decl = decl;
  } else if (isa<syntax::FunctionItem>(syntax)) {
    auto *decl = makeDecl<FunctionDecl>(arena, syntax);
    ctx.program.functions.push_back(decl);
    if (decl->isPrelude)
      ctx.program.preludeFunctions[decl->name] = decl;
    meaning = decl;
    declared.decl = decl;
  } else if (isa<syntax::ChoreoItem>(syntax)) {
    auto *decl = makeDecl<ChoreoDecl>(arena, syntax);
    decl->id = ctx.choreoCount++;
    ctx.program.choreographies.push_back(decl);
    meaning = decl;
    declared.decl = decl;
  } else {
    Binder *location = ctx.types.makeBinder(
        Binder::Kind::Declared, syntax->name.text, syntax->name.range);
    location->index = ctx.program.locations.size();
    ctx.program.locations.push_back(location);
    meaning = location;
  }
  declareGlobal(ctx, Namespace::Values, syntax->name, declared.symbol);
  return declared;
}

void sema::checkImportPrefixes(Context &ctx) {
  for (const syntax::FileImports &file : ctx.input.module.files) {
    llvm::SmallDenseMap<StringRef, SourceRange> seen;
    for (const syntax::NamedImport &import : file.named) {
      if (auto [first, isNew] =
              seen.try_emplace(import.prefix.text, import.prefix.range);
          !isNew)
        reportDuplicate(ctx, import.prefix, first->second);
      ctx.mentions.push_back({import.prefix, {&import, import.prefix.range}});
    }
  }
}
