// Infers type arguments by matching declared types against actual ones.

#include "Types/GenericSolver.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

GenericSolver::GenericSolver(TypeContext &types, Unifier &unifier,
                             SourceRange use, ArrayRef<const Binder *> generics,
                             ArrayRef<GenericArg> written)
    : types(types), unifier(unifier), use(use), generics(generics),
      writtenCount(written.size()), parameters(generics.size()) {
  for (auto [parameter, arg] : llvm::zip(parameters, written))
    parameter = {arg, true, nullptr};
}

bool GenericSolver::isInferred(const Type *type) const {
  const auto *param = dyn_cast<ParamType>(type);
  if (!param)
    return false;
  unsigned index = param->binder->index;
  return index >= writtenCount && index < generics.size() &&
         generics[index] == param->binder;
}

bool GenericSolver::isOpen(const Type *declared) const {
  if (!declared->hasBinder || writtenCount == generics.size())
    return false;
  bool found = isInferred(declared);
  forEachChild(declared,
               [&](const Type *part) { found = found || isOpen(part); });
  return found;
}

void GenericSolver::match(const Type *declared, const Type *actual,
                          bool isExact, Visitor visit) {
  if (!declared->hasBinder)
    return;
  if (isInferred(declared))
    return visit(parameters[cast<ParamType>(declared)->binder->index], actual,
                 isExact);
  if (actual->is(Type::Kind::Error))
    return forEachChild(declared, [&](const Type *part) {
      match(part, actual, isExact, visit);
    });
  if (declared->kind != actual->kind ||
      (isa<NominalType>(declared) &&
       cast<NominalType>(declared)->decl != cast<NominalType>(actual)->decl))
    return;

  isExact |= !isa<TupleType, ArrayType, LocatedType>(declared);
  SmallVector<const Type *> actualParts;
  forEachChild(actual, [&](const Type *part) { actualParts.push_back(part); });
  size_t next = 0;
  forEachChild(declared, [&](const Type *part) {
    if (next < actualParts.size())
      match(part, actualParts[next++], isExact, visit);
  });
}

void GenericSolver::expect(const Type *declared, const Type *expected) {
  if (!expected || writtenCount == generics.size())
    return;
  match(declared, unifier.resolve(expected), false,
        [](Parameter &parameter, const Type *part, bool) {
          if (!parameter.hint && !isa<UnknownType>(part))
            parameter.hint = part;
        });
}

void GenericSolver::learn(const Type *declared, const Type *actual) {
  match(declared, unifier.resolve(actual), false,
        [&](Parameter &parameter, const Type *part, bool isExact) {
          const Type *&known = parameter.value.type;
          if (!known) {
            known = part;
          } else if (parameter.isFixed) {
            unifier.convert(part, known);
          } else if (isExact) {
            if (unifier.convert(known, part))
              known = part;
          } else if (const Type *joined = unifier.join(known, part)) {
            known = joined;
          }
          parameter.isFixed |= isExact;
        });
}

GenericArg GenericSolver::choose(Parameter &parameter, bool diverges) {
  const Type *known = parameter.value.type;
  // The values alone decide who holds a choreographic type.
  if (parameter.isFixed || (known && !known->isLocal))
    return parameter.value;
  if (!known && !parameter.hint)
    parameter.hint = unifier.makeUnknown(use, diverges);
  // `Some(A)` is an `Option[Loc{A, B}]` where one is expected.
  if (!known || (parameter.hint && unifier.convert(known, parameter.hint)))
    return unifier.resolve(parameter.hint);
  return known;
}

const Type *GenericSolver::guess(const Type *declared) {
  return types.substitute(declared, generics, finish());
}

SmallVector<GenericArg> GenericSolver::finish(bool diverges) {
  return llvm::map_to_vector(parameters, [&](Parameter &parameter) {
    return choose(parameter, diverges);
  });
}
