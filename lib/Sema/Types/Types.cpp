// Interns types and sets.

#include "lamfork/Sema/Types.h"

#include "lamfork/Sema/Program.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/Support/MathExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

void sema::forEachChild(const Type *type,
                        llvm::function_ref<void(const Type *)> visit) {
  if (const auto *array = dyn_cast<ArrayType>(type)) {
    visit(array->element);
  } else if (const auto *function = dyn_cast<FunctionType>(type)) {
    llvm::for_each(function->params, visit);
    visit(function->result);
  } else if (const auto *tuple = dyn_cast<TupleType>(type)) {
    llvm::for_each(tuple->elements, visit);
  } else if (const auto *nominal = dyn_cast<NominalType>(type)) {
    for (const GenericArg &arg : nominal->args)
      if (arg.type)
        visit(arg.type);
  } else if (const auto *located = dyn_cast<LocatedType>(type)) {
    visit(located->local);
  } else if (const auto *choreo = dyn_cast<ChoreoType>(type)) {
    llvm::for_each(choreo->params, visit);
    visit(choreo->result);
  }
}

void sema::forEachPart(const Type *type,
                       llvm::function_ref<void(const Type *)> visit) {
  const auto *tuple = dyn_cast<TupleType>(type);
  if (!tuple)
    return visit(type);
  for (const Type *element : tuple->elements)
    forEachPart(element, visit);
}

namespace {

/// The words that identify a type.
class Key {
public:
  template <typename... Parts>
  explicit Key(Type::Kind kind, const Parts &...parts) {
    words.push_back(static_cast<uintptr_t>(kind));
    (add(parts), ...);
  }
  ArrayRef<uintptr_t> get() const { return words; }

private:
  void add(bool flag) { words.push_back(flag); }
  void add(const void *pointer) {
    words.push_back(reinterpret_cast<uintptr_t>(pointer));
  }
  void add(LocationSet set) {
    add(set.isAll());
    add(static_cast<const void *>(set.getNames().data()));
  }
  void add(const GenericArg &arg) {
    add(arg.type);
    add(arg.set);
  }
  template <typename T>
  void add(ArrayRef<T> list) {
    words.push_back(list.size());
    for (const T &element : list)
      add(element);
  }

  SmallVector<uintptr_t, 12> words;
};

} // namespace

struct TypeContext::Storage {
  /// The type with `key`. If there is none, `fill` sets up a new one.
  template <typename Node, typename Fill>
  const Node *intern(const Key &key, Fill fill) {
    if (const Type *known = types.lookup(key.get()))
      return static_cast<const Node *>(known);
    Node *node = arena.make<Node>();
    fill(*node);
    forEachChild(node, [&](const Type *child) {
      node->hasBinder |= child->hasBinder;
      node->hasUnknown |= child->hasUnknown;
      node->hasError |= child->hasError;
      node->size = llvm::SaturatingAdd(node->size, child->size);
    });
    types[arena.copy(key.get())] = node;
    return node;
  }

  Arena arena;
  llvm::DenseMap<ArrayRef<uintptr_t>, const Type *> types;
  llvm::DenseSet<ArrayRef<const Binder *>> sets;
  unsigned binderCount = 0;
};

static void setChoreographic(Type &type, bool isChoreographic = true) {
  type.isChoreographic = isChoreographic;
  type.isLocal = !isChoreographic;
}

TypeContext::TypeContext() : storage(std::make_unique<Storage>()) {}
TypeContext::~TypeContext() = default;

const Type *TypeContext::getSimple(Type::Kind kind) {
  return storage->intern<Type>(Key(kind), [&](Type &type) {
    type.kind = kind;
    type.hasError = type.isChoreographic = kind == Type::Kind::Error;
  });
}

const Type *TypeContext::getArray(const Type *element) {
  return storage->intern<ArrayType>(
      Key(Type::Kind::Array, element),
      [&](ArrayType &type) { type.element = element; });
}

const FunctionType *TypeContext::getFunction(ArrayRef<const Type *> params,
                                             const Type *result, bool isIo) {
  Key key(Type::Kind::Function, params, result, isIo);
  return storage->intern<FunctionType>(key, [&](FunctionType &type) {
    type.params = storage->arena.copy(params);
    type.result = result;
    type.isIo = isIo;
  });
}

const Type *TypeContext::getName(Type::Kind kind, LocationSet bound) {
  assert((kind == Type::Kind::Loc || kind == Type::Kind::LocSet) &&
         "only names have a bound");
  return storage->intern<NameType>(Key(kind, bound), [&](NameType &type) {
    type.kind = kind;
    type.bound = bound;
    type.hasBinder = true;
  });
}

const Type *TypeContext::getTuple(ArrayRef<const Type *> elements) {
  Key key(Type::Kind::Tuple, elements);
  return storage->intern<TupleType>(key, [&](TupleType &type) {
    type.elements = storage->arena.copy(elements);
    type.isChoreographic = true;
    for (const Type *element : elements) {
      type.isLocal &= element->isLocal;
      type.isChoreographic &= element->isChoreographic;
    }
  });
}

const NominalType *TypeContext::getNominal(const TypeDecl *decl,
                                           ArrayRef<GenericArg> args) {
  Key key(Type::Kind::Nominal, decl, args);
  return storage->intern<NominalType>(key, [&](NominalType &type) {
    type.decl = decl;
    type.args = storage->arena.copy(args);
    type.hasBinder =
        llvm::any_of(args, [](const GenericArg &arg) { return !arg.type; });
    setChoreographic(type, decl->kind == TypeDecl::Kind::ChoreoEnum);
  });
}

const Type *TypeContext::getParam(const Binder *binder) {
  assert(binder->isType() && "a location or a set is no type");
  Key key(Type::Kind::Param, binder);
  return storage->intern<ParamType>(key, [&](ParamType &type) {
    type.binder = binder;
    type.hasBinder = true;
    setChoreographic(type, binder->kind == Binder::Kind::ChoreoParam);
  });
}

const Type *TypeContext::getLocated(const Type *local, LocationSet holders,
                                    bool isEach) {
  isEach = isEach && !isAtMostOne(holders);
  Key key(Type::Kind::Located, local, holders, isEach);
  return storage->intern<LocatedType>(key, [&](LocatedType &type) {
    type.local = local;
    type.holders = holders;
    type.isEach = isEach;
    type.hasBinder = true;
    setChoreographic(type);
  });
}

const ChoreoType *TypeContext::getChoreo(ArrayRef<const Binder *> generics,
                                         ArrayRef<const Type *> params,
                                         const Type *result, LocationSet team) {
  Key key(Type::Kind::Choreo, generics, params, result, team);
  return storage->intern<ChoreoType>(key, [&](ChoreoType &type) {
    type.generics = storage->arena.copy(generics);
    type.params = storage->arena.copy(params);
    type.result = result;
    type.team = team;
    type.hasBinder = true;
    setChoreographic(type);
  });
}

Binder *TypeContext::makeBinder(Binder::Kind kind, StringRef name,
                                SourceRange range) {
  auto *binder = storage->arena.make<Binder>();
  binder->kind = kind;
  binder->name = name;
  binder->range = range;
  binder->id = storage->binderCount++;
  return binder;
}

unsigned TypeContext::getBinderCount() const { return storage->binderCount; }

GenericArg TypeContext::getArgument(const Binder *binder) {
  if (binder->isType())
    return getParam(binder);
  return getSet(binder);
}

SmallVector<GenericArg>
TypeContext::getArguments(ArrayRef<const Binder *> generics) {
  return llvm::map_to_vector(
      generics, [&](const Binder *binder) { return getArgument(binder); });
}

LocationSet TypeContext::getSet(ArrayRef<const Binder *> names) {
  if (names.empty())
    return {};
  SmallVector<const Binder *> sorted(names);
  llvm::sort(sorted,
             [](const Binder *a, const Binder *b) { return a->id < b->id; });
  sorted.erase(llvm::unique(sorted), sorted.end());
  auto known = storage->sets.find(sorted);
  if (known == storage->sets.end())
    known = storage->sets.insert(storage->arena.copy(sorted)).first;
  return {*known, false};
}

LocationSet TypeContext::unite(LocationSet left, LocationSet right) {
  if (left == right || left.isAll() || right.isEmpty())
    return left;
  if (right.isAll() || left.isEmpty())
    return right;
  SmallVector<const Binder *> names(left.getNames());
  llvm::append_range(names, right.getNames());
  return getSet(names);
}

LocationSet TypeContext::intersect(LocationSet left, LocationSet right) {
  if (isInside(left, right))
    return left;
  if (isInside(right, left))
    return right;
  SmallVector<const Binder *> names;
  for (const Binder *name : unite(left, right).getNames())
    if (isInside(name, left) && isInside(name, right))
      names.push_back(name);
  return getSet(names);
}

LocationSet
TypeContext::filter(LocationSet set,
                    llvm::function_ref<bool(const Binder *)> shouldKeep) {
  if (set.isAll())
    return set;
  return getSet(llvm::filter_to_vector(set.getNames(), shouldKeep));
}

LocationSet TypeContext::remove(LocationSet set,
                                ArrayRef<const Binder *> names) {
  LocationSet removed = getSet(names);
  return filter(set, [&](const Binder *name) { return !removed.has(name); });
}

LocationSet TypeContext::getOwners(const Type *type) {
  if (const auto *located = dyn_cast<LocatedType>(type))
    return located->holders;
  if (const auto *nominal = dyn_cast<NominalType>(type))
    return substitute(nominal->decl->owners, nominal->decl->generics,
                      nominal->args);
  if (const auto *param = dyn_cast<ParamType>(type))
    return param->binder->bound;
  if (const auto *choreo = dyn_cast<ChoreoType>(type)) {
    bool takesOnlyTypes = llvm::all_of(
        choreo->generics, [](const Binder *name) { return name->isType(); });
    return takesOnlyTypes ? choreo->team : LocationSet::all();
  }
  LocationSet owners;
  if (const auto *tuple = dyn_cast<TupleType>(type))
    for (const Type *element : tuple->elements)
      owners = unite(owners, getOwners(element));
  return owners;
}
