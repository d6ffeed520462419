// Puts generic arguments into types and sets.

#include "lamfork/Sema/Program.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

static bool isAmong(const Binder *binder, ArrayRef<const Binder *> generics) {
  return binder->index < generics.size() && generics[binder->index] == binder;
}

SmallVector<Binder *>
TypeContext::copyGenerics(ArrayRef<const Binder *> generics) {
  SmallVector<Binder *> copies;
  for (const Binder *generic : generics) {
    copies.push_back(makeBinder(generic->kind, generic->name, generic->range));
    copies.back()->index = generic->index;
    copies.back()->numbers = generic->numbers;
    copies.back()->hasDefault = generic->hasDefault;
  }
  SmallVector<GenericArg> args = getArguments(ArrayRef(copies));
  for (auto [copy, generic] : llvm::zip_equal(copies, generics))
    copy->bound = substitute(generic->bound, generics, args);
  return copies;
}

const ChoreoType *TypeContext::rebind(const ChoreoType *type) {
  SmallVector<Binder *> copies = copyGenerics(type->generics);
  const ChoreoType *body = instantiate(type, getArguments(ArrayRef(copies)));
  return getChoreo(ArrayRef(copies), body->params, body->result, body->team);
}

const Type *
TypeContext::rebuild(const Type *type,
                     llvm::function_ref<const Type *(const Type *)> mapType,
                     llvm::function_ref<LocationSet(LocationSet)> mapSet) {
  auto mapTypes = [&](ArrayRef<const Type *> list) {
    return llvm::map_to_vector(list, mapType);
  };
  if (const auto *array = dyn_cast<ArrayType>(type))
    return getArray(mapType(array->element));
  if (const auto *function = dyn_cast<FunctionType>(type))
    return getFunction(mapTypes(function->params), mapType(function->result),
                       function->isIo);
  if (const auto *name = dyn_cast<NameType>(type))
    return getName(name->kind, mapSet(name->bound));
  if (const auto *tuple = dyn_cast<TupleType>(type))
    return getTuple(mapTypes(tuple->elements));
  if (const auto *located = dyn_cast<LocatedType>(type))
    return getLocated(mapType(located->local), mapSet(located->holders),
                      located->isEach);
  if (const auto *nominal = dyn_cast<NominalType>(type))
    return getNominal(
        nominal->decl, llvm::map_to_vector(nominal->args, [&](GenericArg arg) {
          return arg.type ? GenericArg(mapType(arg.type)) : mapSet(arg.set);
        }));

  const auto *choreo = dyn_cast<ChoreoType>(type);
  if (!choreo)
    return type;
  // A `type@S` parameter whose `S` changes is another binder.
  SmallVector<const Binder *> generics(choreo->generics);
  if (llvm::any_of(generics, [&](const Binder *generic) {
        return mapSet(generic->bound) != generic->bound;
      })) {
    SmallVector<Binder *> copies = copyGenerics(generics);
    for (Binder *copy : copies)
      copy->bound = mapSet(copy->bound);
    generics.assign(copies.begin(), copies.end());
    choreo = instantiate(choreo, getArguments(generics));
  }
  return getChoreo(generics, mapTypes(choreo->params), mapType(choreo->result),
                   mapSet(choreo->team));
}

LocationSet TypeContext::substitute(LocationSet set,
                                    ArrayRef<const Binder *> generics,
                                    ArrayRef<GenericArg> args) {
  if (set.isAll() || generics.empty())
    return set;
  SmallVector<const Binder *> names;
  for (const Binder *name : set.getNames()) {
    if (!isAmong(name, generics))
      names.push_back(name);
    else if (args[name->index].set.isAll())
      return LocationSet::all();
    else
      llvm::append_range(names, args[name->index].set.getNames());
  }
  return getSet(names);
}

const Type *TypeContext::substitute(const Type *type,
                                    ArrayRef<const Binder *> generics,
                                    ArrayRef<GenericArg> args) {
  if (!type->hasBinder || generics.empty())
    return type;
  if (const auto *param = dyn_cast<ParamType>(type))
    return isAmong(param->binder, generics) ? args[param->binder->index].type
                                            : type;
  // An alias inside its own argument binds the same generics again.
  if (const auto *choreo = dyn_cast<ChoreoType>(type))
    if (choreo->generics == generics)
      return type;
  return rebuild(
      type, [&](const Type *part) { return substitute(part, generics, args); },
      [&](LocationSet set) { return substitute(set, generics, args); });
}

const ChoreoType *TypeContext::instantiate(const ChoreoType *type,
                                           ArrayRef<GenericArg> args) {
  assert(args.size() == type->generics.size() &&
         "one argument for each generic");
  const Type *body = getChoreo({}, type->params, type->result, type->team);
  return cast<ChoreoType>(substitute(body, type->generics, args));
}

const Type *TypeContext::getFieldType(const NominalType *type, unsigned variant,
                                      unsigned field) {
  return substitute(type->decl->variants[variant]->fields[field].type,
                    type->decl->generics, type->args);
}
