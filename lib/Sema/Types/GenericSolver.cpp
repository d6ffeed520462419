// Infers type arguments by matching declared types against actual ones.

#include "Types/GenericSolver.h"

#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

GenericSolver::GenericSolver(TypeContext &types, Unifier &unifier,
                             SourceRange use, ArrayRef<const Binder *> generics,
                             ArrayRef<GenericArg> written)
    : types(types), unifier(unifier), use(use), generics(generics),
      writtenCount(written.size()), parameters(generics.size()) {
  for (auto [parameter, arg] : llvm::zip(parameters, written))
    parameter = {arg, true, nullptr};
  // Local code does not write the location of a choreography that it calls.
  for (auto [parameter, generic] : llvm::zip_equal(parameters, generics))
    parameter.isFixed |= !generic->isType();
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
          const auto *unknown = dyn_cast<UnknownType>(part);
          if (!parameter.hint && (!unknown || unknown->fallback))
            parameter.hint = part;
        });
}

void GenericSolver::expectLiteral(const Type *declared, const Type *fallback) {
  if (isInferred(declared))
    parameters[cast<ParamType>(declared)->binder->index].fallback = fallback;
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
    parameter.hint = parameter.fallback
                         ? unifier.makeUnknown(use, parameter.fallback)
                         : unifier.makeUnknown(use, diverges);
  // `Some(A)` is an `Option[Loc{A, B}]` where one is expected.
  if (!known || (parameter.hint && unifier.convert(known, parameter.hint)))
    return unifier.resolve(parameter.hint);
  return known;
}

const Type *GenericSolver::guess(const Type *declared) {
  return types.substitute(declared, generics, finish());
}

void GenericSolver::offerDefault(const Binder *generic, const Type *chosen) {
  const auto *unknown = dyn_cast<UnknownType>(unifier.resolve(chosen));
  if (unknown && !unknown->fallback &&
      (generic->hasDefault || unknown->diverges))
    unknown->fallback = types.getSimple(generic->numbers == NumberClass::Floats
                                            ? Type::Kind::Float
                                            : Type::Kind::Int);
}

SmallVector<GenericArg> GenericSolver::finish(bool diverges) {
  SmallVector<GenericArg> args;
  for (auto [parameter, generic] : llvm::zip_equal(parameters, generics)) {
    args.push_back(choose(parameter, diverges));
    if (generic->isNumber())
      offerDefault(generic, args.back().type);
  }
  return args;
}
