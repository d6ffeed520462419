// Resolves generic parameters and arguments, and checks their kinds.

#include "Check/Generics.h"

#include "Check/Errors.h"
#include "Check/Names.h"
#include "Check/Sets.h"
#include "Check/TypeExpr.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

static Binder::Kind getBinderKind(const syntax::Generic &generic) {
  switch (generic.kind) {
  case syntax::Generic::Kind::Loc:
    return Binder::Kind::LocParam;
  case syntax::Generic::Kind::LocSet:
    return Binder::Kind::LocSetParam;
  case syntax::Generic::Kind::AnySet:
    return Binder::Kind::AnySetParam;
  case syntax::Generic::Kind::Number:
  case syntax::Generic::Kind::Integer:
  case syntax::Generic::Kind::Float:
    return Binder::Kind::TypeParam;
  case syntax::Generic::Kind::Type:
    return generic.owners ? Binder::Kind::ChoreoParam : Binder::Kind::TypeParam;
  }
}

static NumberClass getNumberClass(const syntax::Generic &generic) {
  switch (generic.kind) {
  case syntax::Generic::Kind::Number:
    return NumberClass::Any;
  case syntax::Generic::Kind::Integer:
    return NumberClass::Integers;
  case syntax::Generic::Kind::Float:
    return NumberClass::Floats;
  default:
    return NumberClass::None;
  }
}

ArrayRef<const Binder *>
sema::resolveGenerics(Context &ctx, ArrayRef<syntax::Generic> generics,
                      Layer layer, const ScopeGuard &scope) {
  SmallVector<Binder *> binders;
  for (const syntax::Generic &generic : generics) {
    Binder *binder = ctx.types.makeBinder(
        getBinderKind(generic), generic.name.text, generic.name.range);
    if (layer == Layer::Local && binder->kind != Binder::Kind::TypeParam) {
      report(ctx, Diag::LocalGenericKind, generic.range)
          .hint("only choreographies, `choreo enum`s and aliases take "
                "locations, sets and choreographic types");
      // Its users would only be told that they cannot infer it.
      ctx.item->locals.values.add(binder->name, Symbol());
      ctx.item->locals.types.add(binder->name, Symbol());
      continue;
    }
    binder->numbers = getNumberClass(generic);
    binder->hasDefault = binder->isNumber() && ctx.item->syntax->isPrelude;
    binder->index = binders.size();
    binders.push_back(binder);
    declare(ctx, binder, &scope);
  }
  if (layer != Layer::Local)
    for (auto [binder, generic] : llvm::zip_equal(binders, generics))
      if (generic.owners)
        binder->bound =
            resolveSet(ctx, generic.owners).value_or(LocationSet::all());
  return ctx.program.arena.copy(ArrayRef<const Binder *>(ArrayRef(binders)));
}

/// The name, if `type` is only a name.
static syntax::Name getBareName(const syntax::Type *type) {
  const auto *named = dyn_cast<syntax::NamedType>(type);
  return named && named->args.empty() ? named->name : syntax::Name();
}

static std::optional<GenericArg>
resolveSetArg(Context &ctx, const syntax::Type *arg, const Binder *generic) {
  bool isLocation = generic->kind == Binder::Kind::LocParam;
  syntax::Name name = getBareName(arg);
  syntax::Set set{arg->range, name};
  if (const auto *written = dyn_cast<syntax::SetArgument>(arg)) {
    set = written->set;
  } else if (!name || !name.prefix.empty() ||
             (!find(ctx, Namespace::Values, name) &&
              find(ctx, Namespace::Types, name))) {
    report(ctx, Diag::WrongKind, arg->range, ctx.sources.getText(arg->range),
           "a type", isLocation ? "a location" : "a set");
    return std::nullopt;
  }

  std::string role = "the argument for `" + toString(generic) + "`";
  std::optional<LocationSet> resolved =
      generic->kind == Binder::Kind::LocSetParam
          ? resolveFiniteSet(ctx, set, role)
          : resolveSet(ctx, set);
  if (!resolved || !isLocation)
    return resolved;
  if (const Binder *only = getOnlyLocation(*resolved))
    return ctx.types.getSet(only);
  report(ctx, Diag::NotOneLocation, arg->range, role, toString(*resolved));
  return std::nullopt;
}

/// Checks that `type` is a number, if `generic` wants one. `owner` is the item
/// that has that parameter, if it is known.
static bool checkNumberArg(Context &ctx, const Binder *generic,
                           const Type *type, SourceRange range,
                           const Decl *owner = nullptr) {
  if (type->hasError || isInClass(type, generic->numbers))
    return true;
  // To its users, a function of the prelude is overloaded rather than generic.
  if (owner && owner->isPrelude) {
    bool wantsFloats = generic->numbers == NumberClass::Floats;
    Diagnostic &error =
        report(ctx, Diag::NoOverload, range, owner->name,
               wantsFloats                            ? "floats"
               : generic->numbers == NumberClass::Any ? "numbers"
                                                      : "integers",
               show(ctx, type));
    if (wantsFloats && isNumber(type))
      error.hint("convert with `Float(x)`, or write a literal with a dot");
    return false;
  }
  Diagnostic &error =
      report(ctx, Diag::NotANumber, range, show(ctx, type), toString(generic));
  if (const auto *param = dyn_cast<ParamType>(type))
    error.hint("declare it as `" + param->binder->name + ": number`");
  return false;
}

static std::optional<GenericArg> resolveGenericArg(Context &ctx,
                                                   const syntax::Type *arg,
                                                   const Binder *generic) {
  if (!generic->isType())
    return resolveSetArg(ctx, arg, generic);
  if (syntax::Name name = getBareName(arg);
      name && !find(ctx, Namespace::Types, name)) {
    std::optional<Symbol> value = find(ctx, Namespace::Values, name);
    if (value && value->get<const Binder>()) {
      reportMisuse(ctx, Diag::WrongKind, name, *value, "a type");
      return std::nullopt;
    }
  }
  bool isChoreo = generic->kind == Binder::Kind::ChoreoParam;
  const Type *type =
      resolveType(ctx, arg, isChoreo ? Layer::Choreo : Layer::Local);
  if (!checkNumberArg(ctx, generic, type, arg->range))
    return std::nullopt;
  return type;
}

std::optional<SmallVector<GenericArg>>
sema::resolveGenericArgs(Context &ctx, StringRef owner, SourceRange use,
                         ArrayRef<const syntax::Type *> args,
                         ArrayRef<const Binder *> generics, bool mayInfer) {
  size_t fewest = generics.size();
  while (mayInfer && fewest > 0 && generics[fewest - 1]->isType())
    --fewest;
  if (args.size() < fewest || args.size() > generics.size()) {
    Diagnostic &error =
        report(ctx, Diag::GenericArity, use, owner, generics.size(),
               generics.size() == 1 ? "" : "s", args.size());
    if (args.size() < fewest) {
      const Binder *missing = generics[args.size()];
      error.hint("`" + toString(missing) + "` has no argument" +
                 (mayInfer ? "; locations and sets are always written" : ""));
      if (mayInfer && fewest == 1 && missing->kind == Binder::Kind::LocParam &&
          !ctx.program.locations.empty()) {
        StringRef example = ctx.program.locations.front()->name;
        error.hint("write the location in brackets, as in `f[" + example +
                   "](...)`");
      }
    }
    return std::nullopt;
  }

  SmallVector<GenericArg> resolved;
  for (auto [arg, generic] : llvm::zip(args, generics))
    if (std::optional<GenericArg> one = resolveGenericArg(ctx, arg, generic))
      resolved.push_back(*one);
  if (resolved.size() < args.size())
    return std::nullopt;
  for (auto [arg, generic] : llvm::zip(args, generics))
    if (!checkOwners(ctx, generic, generics, resolved, arg->range))
      return std::nullopt;
  return resolved;
}

bool sema::checkOwners(Context &ctx, const Binder *generic,
                       ArrayRef<const Binder *> generics,
                       ArrayRef<GenericArg> args, SourceRange range) {
  return generic->kind != Binder::Kind::ChoreoParam ||
         checkOwnedInside(ctx, ctx.unifier.resolve(args[generic->index].type),
                          ctx.types.substitute(generic->bound, generics, args),
                          range, Diag::OwnersOutside);
}

void sema::checkPayloads(Context &ctx, const NominalType *type,
                         SourceRange use) {
  if (type->decl->owners.isAll() || !ctx.types.getOwners(type).isAll())
    return;
  if (!ctx.areFieldsResolved) {
    ctx.uncheckedPayloads.emplace_back(type, use);
    return;
  }
  for (const Variant *variant : type->decl->variants)
    for (unsigned i = 0; i < variant->fields.size(); ++i)
      if (!checkOwnedInside(ctx,
                            ctx.types.getFieldType(type, variant->index, i),
                            LocationSet::all(), use, Diag::PayloadOutside))
        return;
}

bool sema::checkNumberArgs(Context &ctx, const Use &use) {
  auto pairs = llvm::zip_equal(use.generics, use.args);
  if (llvm::any_of(pairs, [](auto pair) {
        return std::get<0>(pair)->isNumber() &&
               isa<UnknownType>(std::get<1>(pair).type);
      }))
    return false;
  for (auto [generic, arg] : pairs)
    if (generic->isNumber() &&
        !checkNumberArg(ctx, generic, arg.type, use.range, use.used))
      break;
  return true;
}
