// Unification, with the language's widening and narrowing on top.

#include "Types/Unifier.h"

#include "lamfork/Basic/Limits.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

static bool areEqualSets(LocationSet left, LocationSet right) {
  return isInside(left, right) && isInside(right, left);
}

static void
forEachUnknown(const Type *type,
               llvm::function_ref<void(const UnknownType *)> visit) {
  if (const auto *unknown = dyn_cast<UnknownType>(type))
    visit(unknown);
  else if (type->hasUnknown)
    forEachChild(type, [&](const Type *part) { forEachUnknown(part, visit); });
}

const Type *Unifier::makeUnknown(SourceRange origin, bool diverges) {
  UnknownType &unknown = unknowns.emplace_back();
  unknown.id = unknowns.size() - 1;
  unknown.origin = origin;
  unknown.diverges = diverges;
  unknown.hasUnknown = true;
  unknown.isChoreographic = true;
  return &unknown;
}

const Type *Unifier::makeUnknown(SourceRange origin, const Type *fallback) {
  const auto *unknown = cast<UnknownType>(makeUnknown(origin));
  unknown->fallback = fallback;
  return unknown;
}

/// Like resolve, but leaves the inside of a known type alone.
const Type *Unifier::follow(const Type *type) {
  return isa<UnknownType>(type) ? resolve(type) : type;
}

const Type *Unifier::resolve(const Type *type) {
  if (!type->hasUnknown)
    return type;
  const auto *unknown = dyn_cast<UnknownType>(type);
  if (!unknown)
    return types.rebuild(
        type, [&](const Type *part) { return resolve(part); },
        [](LocationSet set) { return set; });
  if (!unknown->solution)
    return type;

  // A few unknowns that are solved in terms of one another can stand for a type
  // of exponential size.
  const Type *solution = resolve(unknown->solution);
  if (solution->size <= limits::typeSize)
    return solution;
  if (!overflow.isValid())
    overflow = unknown->origin;
  return unknown->solution = types.getSimple(Type::Kind::Error);
}

const UnknownType *Unifier::settle(const Type *type, unsigned firstId) {
  const UnknownType *undetermined = nullptr;
  forEachUnknown(resolve(type), [&](const UnknownType *unknown) {
    if (unknown->solution || unknown->id < firstId)
      return;
    unknown->solution = unknown->fallback ? unknown->fallback
                        : unknown->diverges
                            ? types.getUnit()
                            : types.getSimple(Type::Kind::Error);
    if (!unknown->hasDefault() && !undetermined)
      undetermined = unknown;
  });
  return undetermined;
}

bool Unifier::attempt(llvm::function_ref<bool()> relate) {
  trail.clear();
  if (relate())
    return true;
  for (const UnknownType *unknown : trail)
    unknown->solution = nullptr;
  return false;
}

bool Unifier::solve(const UnknownType *unknown, const Type *solution) {
  assert(!unknown->solution && "an unknown is solved once");
  // The older of two stays, so that it is not settled with the newer one.
  if (const auto *other = dyn_cast<UnknownType>(solution)) {
    if (other->id > unknown->id)
      return solve(other, unknown);
    other->diverges |= unknown->diverges;
    if (!other->fallback)
      other->fallback = unknown->fallback;
  }
  solution = resolve(solution);
  bool occurs = false;
  forEachUnknown(solution,
                 [&](const UnknownType *inner) { occurs |= inner == unknown; });
  if (occurs)
    return false;
  unknown->solution = solution;
  trail.push_back(unknown);
  return true;
}

bool Unifier::unify(const Type *left, const Type *right) {
  return attempt([&] { return relate(left, right, Relation::Equal); });
}

bool Unifier::convert(const Type *from, const Type *to) {
  return attempt([&] { return relate(from, to, Relation::Convertible); });
}

bool Unifier::convertIgnoringHolders(const Type *from, const Type *to) {
  return attempt(
      [&] { return relate(from, to, Relation::ConvertibleAnywhere); });
}

bool Unifier::relate(ArrayRef<const Type *> from, ArrayRef<const Type *> to,
                     Relation relation) {
  return llvm::equal(from, to, [&](const Type *left, const Type *right) {
    return relate(left, right, relation);
  });
}

bool Unifier::areEqual(const NominalType *left, const NominalType *right) {
  return left->decl == right->decl &&
         llvm::equal(left->args, right->args, [&](GenericArg a, GenericArg b) {
           return a.type ? relate(a.type, b.type, Relation::Equal)
                         : areEqualSets(a.set, b.set);
         });
}

bool Unifier::areEqual(const ChoreoType *left, const ChoreoType *right) {
  if (!llvm::equal(left->generics, right->generics,
                   [](const Binder *a, const Binder *b) {
                     return a->kind == b->kind && a->numbers == b->numbers;
                   }))
    return false;
  SmallVector<Binder *> common = types.copyGenerics(left->generics);
  SmallVector<GenericArg> args = types.getArguments(ArrayRef(common));
  for (auto [a, b] : llvm::zip_equal(common, right->generics))
    if (!areEqualSets(a->bound,
                      types.substitute(b->bound, right->generics, args)))
      return false;

  const ChoreoType *a = types.instantiate(left, args);
  const ChoreoType *b = types.instantiate(right, args);
  if (!relate(a->params, b->params, Relation::Equal) ||
      !relate(a->result, b->result, Relation::Equal) ||
      !(a->hasError || b->hasError || areEqualSets(a->team, b->team)))
    return false;
  for (auto [first, second] : llvm::zip_equal(left->generics, right->generics))
    if (first->isType())
      equated.emplace_back(first, second);
  return true;
}

bool Unifier::relate(const Type *from, const Type *to, Relation relation) {
  from = follow(from);
  to = follow(to);
  if (from == to)
    return true;
  if (const auto *unknown = dyn_cast<UnknownType>(from))
    return solve(unknown, to);
  if (const auto *unknown = dyn_cast<UnknownType>(to))
    return solve(unknown, from);
  if (from->is(Type::Kind::Error) || to->is(Type::Kind::Error))
    return true;

  bool isExact = relation == Relation::Equal;
  if (!isExact && isa<LocatedType>(from) && to->isUnit())
    return relate(stripHolders(from), to, relation);
  if (from->kind != to->kind)
    return false;

  switch (from->kind) {
  case Type::Kind::Array:
    return relate(cast<ArrayType>(from)->element, cast<ArrayType>(to)->element,
                  relation);
  case Type::Kind::Tuple:
    return relate(cast<TupleType>(from)->elements,
                  cast<TupleType>(to)->elements, relation);
  case Type::Kind::Function: {
    const auto *a = cast<FunctionType>(from);
    const auto *b = cast<FunctionType>(to);
    return (a->isIo == b->isIo || (!isExact && b->isIo)) &&
           relate(a->params, b->params, Relation::Equal) &&
           relate(a->result, b->result, Relation::Equal);
  }
  case Type::Kind::Loc:
  case Type::Kind::LocSet: {
    LocationSet a = cast<NameType>(from)->bound;
    LocationSet b = cast<NameType>(to)->bound;
    return isExact ? areEqualSets(a, b) : isInside(a, b);
  }
  case Type::Kind::Located: {
    const auto *a = cast<LocatedType>(from);
    const auto *b = cast<LocatedType>(to);
    bool isHeld =
        isExact ? areEqualSets(a->holders, b->holders) && a->isEach == b->isEach
                : isInside(b->holders, a->holders) && keepsOwnValues(a, b);
    return (isHeld || relation == Relation::ConvertibleAnywhere) &&
           relate(a->local, b->local, relation);
  }
  case Type::Kind::Nominal:
    return areEqual(cast<NominalType>(from), cast<NominalType>(to));
  case Type::Kind::Choreo:
    return areEqual(cast<ChoreoType>(from), cast<ChoreoType>(to));
  default:
    return false;
  }
}

const Type *Unifier::join(const Type *left, const Type *right) {
  const Type *joined = nullptr;
  attempt([&] {
    joined = joinParts(left, right);
    return joined != nullptr;
  });
  return joined;
}

const Type *Unifier::joinParts(const Type *left, const Type *right) {
  left = follow(left);
  right = follow(right);
  if (left == right || left->is(Type::Kind::Error))
    return left;
  if (left->kind != right->kind) {
    if (relate(left, right, Relation::Convertible))
      return right;
    return relate(right, left, Relation::Convertible) ? left : nullptr;
  }

  switch (left->kind) {
  case Type::Kind::Array: {
    const Type *element = joinParts(cast<ArrayType>(left)->element,
                                    cast<ArrayType>(right)->element);
    return element ? types.getArray(element) : nullptr;
  }
  case Type::Kind::Tuple: {
    ArrayRef<const Type *> a = cast<TupleType>(left)->elements;
    ArrayRef<const Type *> b = cast<TupleType>(right)->elements;
    SmallVector<const Type *> elements;
    bool isJoined = llvm::equal(a, b, [&](const Type *x, const Type *y) {
      return elements.emplace_back(joinParts(x, y)) != nullptr;
    });
    return isJoined ? types.getTuple(elements) : nullptr;
  }
  case Type::Kind::Function:
    if (cast<FunctionType>(left)->isIo)
      std::swap(left, right);
    return relate(left, right, Relation::Convertible) ? right : nullptr;
  case Type::Kind::Loc:
  case Type::Kind::LocSet:
    return types.getName(left->kind, types.unite(cast<NameType>(left)->bound,
                                                 cast<NameType>(right)->bound));
  case Type::Kind::Located: {
    const auto *a = cast<LocatedType>(left);
    const auto *b = cast<LocatedType>(right);
    const Type *local = joinParts(a->local, b->local);
    if (!local)
      return nullptr;
    LocationSet shared = types.intersect(a->holders, b->holders);
    if (shared.isEmpty() && resolve(local)->isUnit())
      return types.getUnit();
    return types.getLocated(local, shared, a->isEach || b->isEach);
  }
  default:
    return relate(left, right, Relation::Equal) ? left : nullptr;
  }
}
