// Checks names, sets and types against the binders in scope.

#include "NameScope.h"
#include "lamfork/Dialect/Chor/IR/Substitution.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;

namespace lamfork::chor {

NameScope::NameScope(Operation *item, SymbolTableCollection &symbols)
    : module(item->getParentOfType<ModuleOp>()), symbols(symbols) {
  for (StringAttr location : getDeclaredLocations(module))
    names.insert({location, {Kind::Loc, {}}});
}

NameScope::Nested::Nested(NameScope &scope)
    : scope(scope), nameCount(scope.names.size()),
      typeCount(scope.typeParameters.size()) {}

NameScope::Nested::~Nested() {
  while (scope.names.size() > nameCount)
    scope.names.pop_back();
  while (scope.typeParameters.size() > typeCount)
    scope.typeParameters.pop_back();
}

LogicalResult NameScope::declare(Operation *op, StringAttr name, Kind kind,
                                 SetAttr candidates) {
  if (!names.insert({name, {kind, candidates}}).second)
    return op->emitOpError("binds ") << name << ", which is already in scope";
  return success();
}

LogicalResult NameScope::declare(Operation *op,
                                 ArrayRef<GenericAttr> generics) {
  for (GenericAttr generic : generics) {
    StringAttr name = generic.getName();
    if (!generic.isType() && failed(declare(op, name, generic.getKind())))
      return failure();
    if (generic.isType() && !typeParameters.insert({name, generic}).second)
      return op->emitOpError("binds ") << name << ", which is already in scope";
  }
  return success(llvm::all_of(generics, [&](GenericAttr generic) {
    return !generic.getOwners() || succeeded(checkSet(op, generic.getOwners()));
  }));
}

LogicalResult NameScope::checkKind(Operation *op, StringAttr name,
                                   Kind kind) const {
  if (failed(checkSet(op, SetAttr::of(name))))
    return failure();
  if (names.lookup(name).kind != kind)
    return op->emitOpError("needs ")
           << name << " to be a `" << stringifyKind(kind) << "`";
  return success();
}

LogicalResult NameScope::checkSet(Operation *op, SetAttr set) const {
  for (StringAttr name : set.getNames())
    if (!names.contains(name))
      return op->emitOpError("mentions ") << name << ", which is not in scope";
  return success();
}

LogicalResult NameScope::checkFinite(Operation *op, SetAttr set) const {
  if (failed(checkSet(op, set)))
    return failure();
  if (set.isAll() || llvm::any_of(set.getNames(), [&](StringAttr name) {
        return names.lookup(name).kind == Kind::AnySet;
      }))
    return op->emitOpError("needs a finite set, but got ") << set;
  return success();
}

LogicalResult NameScope::checkLocalType(Operation *op, Type type) const {
  WalkResult walked = type.walk([&](lam::ParamType param) {
    GenericAttr generic = typeParameters.lookup(param.getParamName());
    return generic && !generic.getOwners() ? WalkResult::advance()
                                           : WalkResult::interrupt();
  });
  if (walked.wasInterrupted())
    return op->emitOpError("has a type parameter that is not in scope in ")
           << type;
  return success();
}

/// `type` at parameters whose names, which no source can spell, are numbered
/// from `first`. Those parameters are added to `fresh`.
static FnType openWithFreshNames(FnType type, size_t first,
                                 SmallVectorImpl<GenericAttr> &fresh) {
  MLIRContext *context = type.getContext();
  ArrayRef<GenericAttr> generics = type.getGenerics();
  SmallVector<Attribute> arguments;
  for (GenericAttr generic : generics) {
    auto name = StringAttr::get(context, "#" + Twine(first++));
    fresh.push_back(GenericAttr::get(context, name, generic.getKind(),
                                     generic.getOwners()));
    arguments.push_back(asArgument(fresh.back()));
  }
  Substitution renaming(generics, arguments);
  for (auto [generic, argument] : llvm::zip_equal(fresh, arguments)) {
    if (!generic.getOwners())
      continue;
    generic = GenericAttr::get(context, generic.getName(), generic.getKind(),
                               renaming.apply(generic.getOwners()));
    argument = asArgument(generic);
  }
  return instantiate(type, arguments);
}

/// One more than the largest number in a name that `openWithFreshNames` made.
static size_t firstUnusedNumber(ArrayRef<Type> types) {
  size_t first = 0;
  for (Type type : types)
    type.walk([&](StringAttr name) {
      StringRef digits = name.getValue();
      size_t number = 0;
      if (digits.consume_front("#") && !digits.consumeInteger(10, number))
        first = std::max(first, number + 1);
    });
  return first;
}

LogicalResult NameScope::checkFnType(Operation *op, FnType type) {
  Nested nested(*this);
  SmallVector<GenericAttr> generics;
  FnType body =
      openWithFreshNames(type, names.size() + typeParameters.size(), generics);
  if (failed(declare(op, generics)) || failed(checkFinite(op, body.getTeam())))
    return failure();
  auto check = [&](Type part) { return succeeded(checkType(op, part)); };
  return success(llvm::all_of(body.getInputs(), check) &&
                 check(body.getResult()));
}

LogicalResult NameScope::checkEnumType(Operation *op, EnumType type) {
  auto declaration = lookup<EnumOp>(type.getDeclaration());
  if (!declaration)
    return op->emitOpError() << type.getDeclaration() << " is no `chor.enum`";
  SmallVector<GenericAttr> generics = declaration.getParameters();
  if (failed(checkArguments(op, generics, type.getArguments())))
    return failure();
  SetAttr owners = Substitution(generics, type.getArguments().getValue())
                       .apply(declaration.getOwners());
  if (!areEquivalent(owners, type.getOwners()))
    return op->emitOpError("expected the owners ") << owners << " in " << type;
  return checkSet(op, type.getOwners());
}

LogicalResult NameScope::checkType(Operation *op, Type type) {
  return TypeSwitch<Type, LogicalResult>(type)
      .Case([&](AtType at) {
        return success(succeeded(at.isEach() ? checkFinite(op, at.getHolders())
                                             : checkSet(op, at.getHolders())) &&
                       succeeded(checkLocalType(op, at.getLocalType())));
      })
      .Case([&](TupleType tuple) {
        return success(llvm::all_of(
            tuple, [&](Type part) { return succeeded(checkType(op, part)); }));
      })
      .Case([&](EnumType instance) { return checkEnumType(op, instance); })
      .Case([&](FnType fn) { return checkFnType(op, fn); })
      .Case([&](ParamType param) -> LogicalResult {
        GenericAttr generic = typeParameters.lookup(param.getParameter());
        if (!generic || !generic.getOwners() ||
            !areEquivalent(generic.getOwners(), param.getOwners()))
          return op->emitOpError(
                     "has a type parameter that is not in scope in ")
                 << type;
        return checkSet(op, param.getOwners());
      });
}

LogicalResult NameScope::checkArguments(Operation *op,
                                        ArrayRef<GenericAttr> generics,
                                        ArrayAttr arguments) {
  if (generics.size() != arguments.size())
    return op->emitOpError("expected ")
           << generics.size() << " generic arguments, but got "
           << arguments.size();

  auto wrongKind = [&](GenericAttr generic, Attribute argument) {
    return op->emitOpError("has ") << argument << " for " << generic;
  };
  for (auto [generic, argument] : llvm::zip_equal(generics, arguments))
    if (generic.isType() ? !isa<TypeAttr>(argument) : !isa<SetAttr>(argument))
      return wrongKind(generic, argument);

  Substitution substitution(generics, arguments.getValue());
  auto check = [&](GenericAttr generic, Attribute argument) -> LogicalResult {
    if (auto set = dyn_cast<SetAttr>(argument)) {
      if (generic.getKind() == Kind::AnySet)
        return checkSet(op, set);
      if (generic.getKind() == Kind::LocSet)
        return checkFinite(op, set);
      if (set.getNames().size() != 1)
        return wrongKind(generic, argument);
      return checkKind(op, set.getNames().front(), Kind::Loc);
    }
    Type type = cast<TypeAttr>(argument).getValue();
    if (!generic.getOwners()) {
      auto emitError = [&] { return op->emitOpError(); };
      return success(succeeded(AtType::verify(emitError, type, {}, false)) &&
                     succeeded(checkLocalType(op, type)));
    }
    if (!isChoreographicType(type) ||
        !isInside(getOwners(type), substitution.apply(generic.getOwners())))
      return wrongKind(generic, argument);
    return checkType(op, type);
  };
  for (auto [generic, argument] : llvm::zip_equal(generics, arguments))
    if (failed(check(generic, argument)))
      return failure();
  return success();
}

bool NameScope::isInside(StringAttr name, SetAttr outer) const {
  // Bounds may name each other, so a plain recursion could be exponential.
  SmallVector<StringAttr> pending{name};
  llvm::SmallDenseSet<StringAttr> seen;
  while (!pending.empty()) {
    StringAttr next = pending.pop_back_val();
    if (outer.mentions(next) || !seen.insert(next).second)
      continue;
    SetAttr candidates = names.lookup(next).candidates;
    if (!candidates)
      return false;
    llvm::append_range(pending, candidates.getNames());
  }
  return true;
}

bool NameScope::isInside(SetAttr inner, SetAttr outer) const {
  if (outer.isAll() || inner.isAll())
    return outer.isAll();
  return llvm::all_of(inner.getNames(),
                      [&](StringAttr name) { return isInside(name, outer); });
}

bool NameScope::isAtMostOne(SetAttr set) const {
  return !set.isAll() && (set.getNames().empty() ||
                          llvm::any_of(set.getNames(), [&](StringAttr name) {
                            auto found = names.find(name);
                            return found != names.end() &&
                                   found->second.kind == Kind::Loc &&
                                   isInside(set, SetAttr::of(name));
                          }));
}

bool NameScope::canUse(AtType value, AtType result) const {
  return !value.isEach() || result.isEach() ||
         isAtMostOne(value.getHolders()) || isAtMostOne(result.getHolders());
}

bool NameScope::areEquivalent(SetAttr lhs, SetAttr rhs) const {
  return lhs == rhs || (lhs && rhs && isInside(lhs, rhs) && isInside(rhs, lhs));
}

bool NameScope::areEquivalent(FnType lhs, FnType rhs) const {
  size_t first = firstUnusedNumber({lhs, rhs});
  SmallVector<GenericAttr> lhsGenerics, rhsGenerics;
  lhs = openWithFreshNames(lhs, first, lhsGenerics);
  rhs = openWithFreshNames(rhs, first, rhsGenerics);
  auto sameKind = [&](GenericAttr a, GenericAttr b) {
    return a.getKind() == b.getKind() &&
           areEquivalent(a.getOwners(), b.getOwners());
  };
  auto sameType = [&](Type a, Type b) { return areEquivalent(a, b); };
  return llvm::equal(lhsGenerics, rhsGenerics, sameKind) &&
         llvm::equal(lhs.getInputs(), rhs.getInputs(), sameType) &&
         sameType(lhs.getResult(), rhs.getResult()) &&
         areEquivalent(lhs.getTeam(), rhs.getTeam());
}

bool NameScope::areEquivalent(Type lhs, Type rhs) const {
  if (lhs == rhs || lhs.getTypeID() != rhs.getTypeID())
    return lhs == rhs;
  auto sameType = [&](Type a, Type b) { return areEquivalent(a, b); };
  auto sameArgument = [&](Attribute a, Attribute b) {
    if (isa<SetAttr>(a) && isa<SetAttr>(b))
      return areEquivalent(cast<SetAttr>(a), cast<SetAttr>(b));
    return isa<TypeAttr>(a) && isa<TypeAttr>(b) &&
           sameType(cast<TypeAttr>(a).getValue(), cast<TypeAttr>(b).getValue());
  };
  return TypeSwitch<Type, bool>(lhs)
      .Case([&](AtType at) {
        auto other = cast<AtType>(rhs);
        return at.getLocalType() == other.getLocalType() &&
               areEquivalent(at.getHolders(), other.getHolders()) &&
               (at.isEach() == other.isEach() || isAtMostOne(at.getHolders()));
      })
      .Case([&](TupleType tuple) {
        return llvm::equal(tuple, cast<TupleType>(rhs), sameType);
      })
      .Case([&](EnumType instance) {
        auto other = cast<EnumType>(rhs);
        return instance.getDeclaration() == other.getDeclaration() &&
               llvm::equal(instance.getArguments(), other.getArguments(),
                           sameArgument);
      })
      .Case([&](ParamType param) {
        return param.getParameter() == cast<ParamType>(rhs).getParameter();
      })
      .Case([&](FnType fn) { return areEquivalent(fn, cast<FnType>(rhs)); })
      .Default(false);
}

bool NameScope::narrowsTo(Type from, Type to) const {
  if (auto located = dyn_cast<AtType>(from)) {
    auto target = dyn_cast<AtType>(to);
    if (!target)
      return lam::isUnit(located.getLocalType()) && lam::isUnit(to);
    return located.getLocalType() == target.getLocalType() &&
           isInside(target.getHolders(), located.getHolders()) &&
           canUse(located, target);
  }
  if (isa<TupleType>(from) && isa<TupleType>(to))
    return llvm::equal(cast<TupleType>(from), cast<TupleType>(to),
                       [&](Type a, Type b) { return narrowsTo(a, b); });
  return areEquivalent(from, to);
}

} // namespace lamfork::chor
