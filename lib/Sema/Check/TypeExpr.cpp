// Resolves the types that a program writes.

#include "Check/TypeExpr.h"

#include "Check/Errors.h"
#include "Check/Generics.h"
#include "Check/Inference.h"
#include "Check/Names.h"
#include "Check/Pattern.h"
#include "Check/Prelude.h"
#include "Check/Sets.h"
#include "lamfork/Basic/Limits.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace lamfork;
using namespace lamfork::sema;

const Type *sema::resolveAlias(Context &ctx, Alias &alias, SourceRange use) {
  if (alias.progress == Progress::Started) {
    report(ctx, Diag::CyclicAlias, use, alias.syntax->name.text)
        .hint("a recursive type is a `struct` or an `enum`");
    return ctx.errorType;
  }
  if (alias.progress == Progress::Done)
    return alias.type;
  if (ctx.depth > limits::chain) {
    report(ctx, Diag::DefinitionsTooDeep, use, limits::chain);
    return ctx.errorType;
  }
  alias.progress = Progress::Started;
  ItemGuard guard(ctx, alias.syntax, nullptr);
  for (const Binder *generic : alias.generics)
    declare(ctx, generic);
  alias.type = resolveType(ctx, alias.syntax->type, Layer::Either);
  alias.progress = Progress::Done;
  return alias.type;
}

static const Type *resolveNamedType(Context &ctx,
                                    const syntax::NamedType *type) {
  Symbol symbol = lookUp(ctx, Namespace::Types, type->name, "type");
  const auto *decl = symbol.get<const TypeDecl>();
  auto *alias = symbol.get<Alias>();
  const auto *builtin = std::get_if<Type::Kind>(&symbol.meaning);
  if (symbol.isBroken() || ctx.brokenTypes.contains(decl))
    return ctx.errorType;

  noteNeed(ctx, decl);
  ArrayRef<const Binder *> generics;
  if (decl)
    generics = decl->generics;
  else if (alias)
    generics = alias->generics;
  else if (builtin && *builtin == Type::Kind::Array)
    generics = ctx.arrayElement;
  std::optional<SmallVector<GenericArg>> args =
      resolveGenericArgs(ctx, nameCallee(ctx, type->name.range), type->range,
                         type->args, generics, /*mayInfer=*/false);
  if (!args)
    return ctx.errorType;

  if (alias)
    return ctx.types.substitute(resolveAlias(ctx, *alias, type->range),
                                generics, *args);
  if (builtin)
    return args->empty() ? ctx.types.getSimple(*builtin)
                         : ctx.types.getArray(args->front().type);
  if (!decl)
    return ctx.types.getParam(symbol.get<const Binder>());
  const NominalType *nominal = ctx.types.getNominal(decl, *args);
  checkPayloads(ctx, nominal, type->range);
  return nominal;
}

const FunctionType *
sema::resolveFunctionType(Context &ctx, const syntax::Signature &signature,
                          bool isIo) {
  SmallVector<const Type *> params;
  for (const syntax::Param &param : signature.params)
    params.push_back(resolveType(ctx, param.type, Layer::Local));
  const Type *result = signature.result
                           ? resolveType(ctx, signature.result, Layer::Local)
                           : ctx.unitType;
  return ctx.types.getFunction(params, result, isIo);
}

const ChoreoType *sema::resolveChoreoType(Context &ctx,
                                          const syntax::Signature &signature,
                                          ArrayRef<const Binder *> generics) {
  SmallVector<const Binder *> members;
  llvm::copy_if(generics, std::back_inserter(members),
                [](const Binder *generic) { return !generic->isType(); });
  SmallVector<const Type *> params;
  for (const syntax::Param &param : signature.params) {
    params.push_back(resolveType(ctx, param.type, Layer::Choreo));
    // A part that `all` owns has no names, so it adds none.
    forEachPart(params.back(), [&](const Type *part) {
      llvm::append_range(members, ctx.types.getOwners(part).getNames());
    });
  }
  const Type *result = signature.result
                           ? resolveType(ctx, signature.result, Layer::Choreo)
                           : ctx.unitType;
  LocationSet team =
      ctx.types.unite(ctx.types.getSet(members), ctx.types.getOwners(result));
  if (signature.with) {
    if (std::optional<LocationSet> with = resolveSet(ctx, signature.with))
      team = ctx.types.unite(team, *with);
    else
      result = ctx.errorType;
  }
  return ctx.types.getChoreo(generics, params, result, team);
}

static const Type *resolveAnyType(Context &ctx, const syntax::Type *type,
                                  Layer layer) {
  switch (type->kind) {
  case syntax::Type::Kind::Named:
    return resolveNamedType(ctx, cast<syntax::NamedType>(type));
  case syntax::Type::Kind::Bounded: {
    const auto *bounded = cast<syntax::BoundedType>(type);
    auto bound = resolveFiniteSet(ctx, bounded->bound, "a bound");
    return bound ? ctx.types.getName(bounded->isSet ? Type::Kind::LocSet
                                                    : Type::Kind::Loc,
                                     *bound)
                 : ctx.errorType;
  }
  case syntax::Type::Kind::Tuple: {
    SmallVector<const Type *> elements;
    for (const syntax::Type *part : cast<syntax::TupleType>(type)->elements) {
      const Type *element =
          elements.emplace_back(resolveType(ctx, part, layer));
      // The first element that belongs to one layer decides for the rest.
      if (element->isLocal != element->isChoreographic)
        layer = element->isLocal ? Layer::Local : Layer::Choreo;
    }
    return ctx.types.getTuple(elements);
  }
  case syntax::Type::Kind::Function: {
    const auto *function = cast<syntax::FunctionType>(type);
    return resolveFunctionType(ctx, function->signature, function->isIo);
  }
  case syntax::Type::Kind::Located: {
    const auto *located = cast<syntax::LocatedType>(type);
    const Type *local = resolveType(ctx, located->local, Layer::Local);
    std::optional<LocationSet> holders =
        located->isEach
            ? resolveFiniteSet(ctx, located->holders, "the set of an `each`")
            : resolveSet(ctx, located->holders);
    return holders ? ctx.types.getLocated(local, *holders, located->isEach)
                   : ctx.errorType;
  }
  case syntax::Type::Kind::Choreo: {
    const auto &signature = cast<syntax::ChoreoType>(type)->signature;
    ScopeGuard scope(ctx);
    const ChoreoType *choreo = resolveChoreoType(
        ctx, signature,
        resolveGenerics(ctx, signature.generics, Layer::Choreo, scope));
    return !choreo->hasError && requireFiniteTeam(ctx, choreo, type->range)
               ? choreo
               : ctx.errorType;
  }
  case syntax::Type::Kind::Set:
    report(ctx, Diag::WrongKind, type->range, ctx.sources.getText(type->range),
           "a set", "a type");
    return ctx.errorType;
  case syntax::Type::Kind::Error:
    return ctx.errorType;
  }
}

const Type *sema::resolveType(Context &ctx, const syntax::Type *type,
                              Layer layer) {
  llvm::SaveAndRestore deeper(ctx.depth, ctx.depth + 1);
  const Type *resolved =
      limitSize(ctx, resolveAnyType(ctx, type, layer), type->range);
  bool fits =
      layer == Layer::Either ||
      (layer == Layer::Local ? resolved->isLocal : resolved->isChoreographic);
  if (fits)
    return resolved;
  if (resolved->hasError)
    return ctx.errorType;

  if (layer == Layer::Local) {
    report(ctx, Diag::NotALocalType, type->range, show(ctx, resolved))
        .hint("only a whole local type has holders, as in `Array[T]@A` or "
              "`(fn(T) -> U)@A`");
  } else {
    const Binder *example =
        ctx.program.locations.empty() ? nullptr : ctx.program.locations.front();
    report(ctx, Diag::NotAChoreoType, type->range, show(ctx, resolved))
        .hint("say who holds it, as in `" +
              show(ctx, ctx.types.getLocated(resolved,
                                             example ? ctx.types.getSet(example)
                                                     : LocationSet::all())) +
              "`");
  }
  return ctx.errorType;
}
