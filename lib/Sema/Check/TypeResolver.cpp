// Resolves sets, types and generic arguments, and checks their kinds.

#include "Check/TypeResolver.h"

#include "lamfork/Basic/Limits.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace lamfork;
using namespace lamfork::sema;

//===----------------------------------------------------------------------===//
// Sets
//===----------------------------------------------------------------------===//

const Binder *TypeResolver::resolveSetMember(syntax::Name name) {
  Symbol symbol = lookUp(Namespace::Values, name, "location");
  if (const auto *binder = symbol.get<const Binder>())
    return binder;
  Diagnostic &error = reportMisuse(Diag::WrongKind, name, symbol, "a location");
  if (const auto *variable = symbol.get<const Variable>()) {
    const Type *type = stripHolders(unifier.resolve(variable->type));
    if (isa<NameType>(type))
      error.hint(llvm::formatv("bind what it names first: `let {0} v = {1};`",
                               type->is(Type::Kind::Loc) ? "loc" : "locset",
                               name.text));
    else if (isa<NominalType>(type))
      error.hint("a field is read at a location, as in `A." + name.text +
                 ".field`");
  }
  return nullptr;
}

const Binder *TypeResolver::resolveLocation(syntax::Name name, StringRef role) {
  const Binder *binder = resolveSetMember(name);
  if (!binder || binder->isLocation())
    return binder;
  report(Diag::NotOneLocation, name.range, role, name.text);
  return nullptr;
}

std::optional<LocationSet> TypeResolver::resolveSet(const syntax::Set &set) {
  if (set.isAll)
    return LocationSet::all();
  SmallVector<const Binder *> names;
  for (syntax::Name name : set.names)
    names.push_back(resolveSetMember(name));
  if (names.empty() || llvm::is_contained(names, nullptr))
    return std::nullopt;
  return types.getSet(names);
}

static const Binder *findAnySet(LocationSet set) {
  for (const Binder *name : set.getNames())
    if (name->kind == Binder::Kind::AnySetParam)
      return name;
  return nullptr;
}

static void noteAnySet(Diagnostic &error, LocationSet set) {
  if (const Binder *name = findAnySet(set))
    error.note(name->range,
               "`" + name->name + "` is an `anyset`, so it may be `all`");
}

std::optional<LocationSet>
TypeResolver::resolveFiniteSet(const syntax::Set &set, StringRef role) {
  std::optional<LocationSet> resolved = resolveSet(set);
  if (!resolved || resolved->isFinite())
    return resolved;
  noteAnySet(report(Diag::SetNotFinite, set.range, role, toString(*resolved)),
             *resolved);
  return std::nullopt;
}

//===----------------------------------------------------------------------===//
// Generics
//===----------------------------------------------------------------------===//

static Binder::Kind getBinderKind(const syntax::Generic &generic) {
  switch (generic.kind) {
  case syntax::Generic::Kind::Loc:
    return Binder::Kind::LocParam;
  case syntax::Generic::Kind::LocSet:
    return Binder::Kind::LocSetParam;
  case syntax::Generic::Kind::AnySet:
    return Binder::Kind::AnySetParam;
  case syntax::Generic::Kind::Type:
    return generic.owners ? Binder::Kind::ChoreoParam : Binder::Kind::TypeParam;
  }
}

ArrayRef<const Binder *>
TypeResolver::resolveGenerics(ArrayRef<syntax::Generic> generics, Layer layer,
                              const ScopeGuard &scope) {
  SmallVector<Binder *> binders;
  for (const syntax::Generic &generic : generics) {
    Binder *binder = types.makeBinder(getBinderKind(generic), generic.name.text,
                                      generic.name.range);
    if (layer == Layer::Local && binder->kind != Binder::Kind::TypeParam) {
      report(Diag::LocalGenericKind, generic.range)
          .hint("only choreographies, `choreo enum`s and aliases take "
                "locations, sets and choreographic types");
      // Its users would only be told that they cannot infer it.
      item->locals.values.add(binder->name, Symbol());
      item->locals.types.add(binder->name, Symbol());
      continue;
    }
    binder->index = binders.size();
    binders.push_back(binder);
    declare(binder, &scope);
  }
  if (layer != Layer::Local)
    for (auto [binder, generic] : llvm::zip_equal(binders, generics))
      if (generic.owners)
        binder->bound = resolveSet(generic.owners).value_or(LocationSet::all());
  return program.arena.copy(ArrayRef<const Binder *>(ArrayRef(binders)));
}

/// The name, if `type` is only a name.
static syntax::Name getBareName(const syntax::Type *type) {
  const auto *named = dyn_cast<syntax::NamedType>(type);
  return named && named->args.empty() ? named->name : syntax::Name();
}

std::optional<GenericArg> TypeResolver::resolveSetArg(const syntax::Type *arg,
                                                      const Binder *generic) {
  bool isLocation = generic->kind == Binder::Kind::LocParam;
  syntax::Name name = getBareName(arg);
  syntax::Set set{arg->range, name};
  if (const auto *written = dyn_cast<syntax::SetArgument>(arg)) {
    set = written->set;
  } else if (!name || (!find(Namespace::Values, name.text) &&
                       find(Namespace::Types, name.text))) {
    report(Diag::WrongKind, arg->range, sources.getText(arg->range), "a type",
           isLocation ? "a location" : "a set");
    return std::nullopt;
  }

  std::string role = "the argument for `" + toString(generic) + "`";
  std::optional<LocationSet> resolved =
      generic->kind == Binder::Kind::LocSetParam ? resolveFiniteSet(set, role)
                                                 : resolveSet(set);
  if (!resolved || !isLocation)
    return resolved;
  if (const Binder *only = getOnlyLocation(*resolved))
    return types.getSet(only);
  report(Diag::NotOneLocation, arg->range, role, toString(*resolved));
  return std::nullopt;
}

std::optional<GenericArg>
TypeResolver::resolveGenericArg(const syntax::Type *arg,
                                const Binder *generic) {
  if (!generic->isType())
    return resolveSetArg(arg, generic);
  if (syntax::Name name = getBareName(arg);
      name && !find(Namespace::Types, name.text)) {
    std::optional<Symbol> value = find(Namespace::Values, name.text);
    if (value && value->get<const Binder>()) {
      reportMisuse(Diag::WrongKind, name, *value, "a type");
      return std::nullopt;
    }
  }
  bool isChoreo = generic->kind == Binder::Kind::ChoreoParam;
  return resolveType(arg, isChoreo ? Layer::Choreo : Layer::Local);
}

std::optional<SmallVector<GenericArg>> TypeResolver::resolveGenericArgs(
    StringRef owner, SourceRange use, ArrayRef<const syntax::Type *> args,
    ArrayRef<const Binder *> generics, bool mayInfer) {
  size_t fewest = generics.size();
  while (mayInfer && fewest > 0 && generics[fewest - 1]->isType())
    --fewest;
  if (args.size() < fewest || args.size() > generics.size()) {
    Diagnostic &error = report(Diag::GenericArity, use, owner, generics.size(),
                               generics.size() == 1 ? "" : "s", args.size());
    if (args.size() < fewest) {
      const Binder *missing = generics[args.size()];
      error.hint("`" + toString(missing) + "` has no argument" +
                 (mayInfer ? "; locations and sets are always written" : ""));
    }
    return std::nullopt;
  }

  SmallVector<GenericArg> resolved;
  for (auto [arg, generic] : llvm::zip(args, generics))
    if (std::optional<GenericArg> one = resolveGenericArg(arg, generic))
      resolved.push_back(*one);
  if (resolved.size() < args.size())
    return std::nullopt;
  for (auto [arg, generic] : llvm::zip(args, generics))
    if (!checkOwners(generic, generics, resolved, arg->range))
      return std::nullopt;
  return resolved;
}

bool TypeResolver::checkOwnedInside(const Type *type, LocationSet bound,
                                    SourceRange range, Diag outside) {
  if (LocationSet owners = types.getOwners(type); !isInside(owners, bound)) {
    report(outside, range, show(type), toString(owners), toString(bound));
    return false;
  }
  const Binder *hidden = nullptr;
  if (bound.isAll())
    forEachPart(type, [&](const Type *part) {
      hidden = hidden ? hidden : findAnySet(types.getOwners(part));
    });
  if (hidden)
    report(Diag::AnySetBehindAll, range, hidden->name, show(type))
        .note({}, "a thread that is forked later is inside `all`, but holds "
                  "nothing of `" +
                      hidden->name + "`");
  return !hidden;
}

bool TypeResolver::checkOwners(const Binder *generic,
                               ArrayRef<const Binder *> generics,
                               ArrayRef<GenericArg> args, SourceRange range) {
  return generic->kind != Binder::Kind::ChoreoParam ||
         checkOwnedInside(unifier.resolve(args[generic->index].type),
                          types.substitute(generic->bound, generics, args),
                          range, Diag::OwnersOutside);
}

/// An `anyset` argument can put an instance at `all` when its enum is not.
void TypeResolver::checkPayloads(const NominalType *type, SourceRange use) {
  if (type->decl->owners.isAll() || !types.getOwners(type).isAll())
    return;
  if (!areFieldsResolved) {
    uncheckedPayloads.emplace_back(type, use);
    return;
  }
  for (const Variant *variant : type->decl->variants)
    for (unsigned i = 0; i < variant->fields.size(); ++i)
      if (!checkOwnedInside(types.getFieldType(type, variant->index, i),
                            LocationSet::all(), use, Diag::PayloadOutside))
        return;
}

//===----------------------------------------------------------------------===//
// Types
//===----------------------------------------------------------------------===//

const Type *TypeResolver::resolveAlias(Alias &alias, SourceRange use) {
  if (alias.progress == Progress::Started) {
    report(Diag::CyclicAlias, use, alias.syntax->name.text)
        .hint("a recursive type is a `struct` or an `enum`");
    return errorType;
  }
  if (alias.progress == Progress::Done)
    return alias.type;
  if (depth > limits::chain) {
    report(Diag::DefinitionsTooDeep, use, limits::chain);
    return errorType;
  }
  alias.progress = Progress::Started;
  ItemGuard guard(*this, alias.syntax, nullptr);
  for (const Binder *generic : alias.generics)
    declare(generic);
  alias.type = resolveType(alias.syntax->type, Layer::Either);
  alias.progress = Progress::Done;
  return alias.type;
}

const Type *TypeResolver::resolveNamedType(const syntax::NamedType *type) {
  Symbol symbol = lookUp(Namespace::Types, type->name, "type");
  const auto *decl = symbol.get<const TypeDecl>();
  auto *alias = symbol.get<Alias>();
  const auto *builtin = std::get_if<Type::Kind>(&symbol.meaning);
  if (symbol.isBroken() || brokenTypes.contains(decl))
    return errorType;

  ArrayRef<const Binder *> generics;
  if (decl)
    generics = decl->generics;
  else if (alias)
    generics = alias->generics;
  else if (builtin && *builtin == Type::Kind::Array)
    generics = arrayElement;
  std::optional<SmallVector<GenericArg>> args =
      resolveGenericArgs(nameCallee(type->name.range), type->range, type->args,
                         generics, /*mayInfer=*/false);
  if (!args)
    return errorType;

  if (alias)
    return types.substitute(resolveAlias(*alias, type->range), generics, *args);
  if (builtin)
    return args->empty() ? types.getSimple(*builtin)
                         : types.getArray(args->front().type);
  if (!decl)
    return types.getParam(symbol.get<const Binder>());
  const NominalType *nominal = types.getNominal(decl, *args);
  checkPayloads(nominal, type->range);
  return nominal;
}

const FunctionType *
TypeResolver::resolveFunctionType(const syntax::Signature &signature,
                                  bool isIo) {
  SmallVector<const Type *> params;
  for (const syntax::Param &param : signature.params)
    params.push_back(resolveType(param.type, Layer::Local));
  const Type *result =
      signature.result ? resolveType(signature.result, Layer::Local) : unitType;
  return types.getFunction(params, result, isIo);
}

const ChoreoType *
TypeResolver::resolveChoreoType(const syntax::Signature &signature,
                                ArrayRef<const Binder *> generics) {
  SmallVector<const Binder *> members;
  llvm::copy_if(generics, std::back_inserter(members),
                [](const Binder *generic) { return !generic->isType(); });
  SmallVector<const Type *> params;
  for (const syntax::Param &param : signature.params) {
    params.push_back(resolveType(param.type, Layer::Choreo));
    // A part that `all` owns has no names, so it adds none.
    forEachPart(params.back(), [&](const Type *part) {
      llvm::append_range(members, types.getOwners(part).getNames());
    });
  }
  const Type *result = signature.result
                           ? resolveType(signature.result, Layer::Choreo)
                           : unitType;
  LocationSet team =
      types.unite(types.getSet(members), types.getOwners(result));
  if (signature.with) {
    if (std::optional<LocationSet> with = resolveSet(signature.with))
      team = types.unite(team, *with);
    else
      result = errorType;
  }
  return types.getChoreo(generics, params, result, team);
}

bool TypeResolver::requireFiniteTeam(const ChoreoType *type,
                                     SourceRange range) {
  if (type->team.isFinite())
    return true;
  Diagnostic &error = report(Diag::TeamNotFinite, range, toString(type->team));
  noteAnySet(error, type->team);
  error.hint("such a choreography must be an item, and can only be called");
  return false;
}

const Type *TypeResolver::resolveAnyType(const syntax::Type *type,
                                         Layer layer) {
  switch (type->kind) {
  case syntax::Type::Kind::Named:
    return resolveNamedType(cast<syntax::NamedType>(type));
  case syntax::Type::Kind::Bounded: {
    const auto *bounded = cast<syntax::BoundedType>(type);
    auto bound = resolveFiniteSet(bounded->bound, "a bound");
    return bound ? types.getName(bounded->isSet ? Type::Kind::LocSet
                                                : Type::Kind::Loc,
                                 *bound)
                 : errorType;
  }
  case syntax::Type::Kind::Tuple: {
    SmallVector<const Type *> elements;
    for (const syntax::Type *part : cast<syntax::TupleType>(type)->elements) {
      const Type *element = elements.emplace_back(resolveType(part, layer));
      // The first element that belongs to one layer decides for the rest.
      if (element->isLocal != element->isChoreographic)
        layer = element->isLocal ? Layer::Local : Layer::Choreo;
    }
    return types.getTuple(elements);
  }
  case syntax::Type::Kind::Function: {
    const auto *function = cast<syntax::FunctionType>(type);
    return resolveFunctionType(function->signature, function->isIo);
  }
  case syntax::Type::Kind::Located: {
    const auto *located = cast<syntax::LocatedType>(type);
    const Type *local = resolveType(located->local, Layer::Local);
    std::optional<LocationSet> holders = resolveSet(located->holders);
    return holders ? types.getLocated(local, *holders) : errorType;
  }
  case syntax::Type::Kind::Choreo: {
    const auto &signature = cast<syntax::ChoreoType>(type)->signature;
    ScopeGuard scope(*this);
    const ChoreoType *choreo = resolveChoreoType(
        signature, resolveGenerics(signature.generics, Layer::Choreo, scope));
    return !choreo->hasError && requireFiniteTeam(choreo, type->range)
               ? choreo
               : errorType;
  }
  case syntax::Type::Kind::Set:
    report(Diag::WrongKind, type->range, sources.getText(type->range), "a set",
           "a type");
    return errorType;
  case syntax::Type::Kind::Error:
    return errorType;
  }
}

const Type *TypeResolver::resolveType(const syntax::Type *type, Layer layer) {
  llvm::SaveAndRestore deeper(depth, depth + 1);
  const Type *resolved = limitSize(resolveAnyType(type, layer), type->range);
  bool fits =
      layer == Layer::Either ||
      (layer == Layer::Local ? resolved->isLocal : resolved->isChoreographic);
  if (fits)
    return resolved;
  if (resolved->hasError)
    return errorType;

  if (layer == Layer::Local) {
    report(Diag::NotALocalType, type->range, show(resolved))
        .hint("only a whole local type has holders, as in `Array[T]@A` or "
              "`(fn(T) -> U)@A`");
  } else {
    const Binder *example =
        program.locations.empty() ? nullptr : program.locations.front();
    report(Diag::NotAChoreoType, type->range, show(resolved))
        .hint("say who holds it, as in `" +
              show(types.getLocated(resolved, example ? types.getSet(example)
                                                      : LocationSet::all())) +
              "`");
  }
  return errorType;
}
