// Infers the type arguments of one use of a generic item.

#ifndef LAMFORK_LIB_SEMA_TYPES_GENERICSOLVER_H
#define LAMFORK_LIB_SEMA_TYPES_GENERICSOLVER_H

#include "Types/Unifier.h"

namespace lamfork::sema {

/// Plain unification would fix `T` at the first argument, and so reject
/// `push([A], B)`. The solver instead keeps each parameter open to widening
/// until it occurs where types must be equal. It reports nothing: the caller
/// checks the arguments against the result.
class GenericSolver {
public:
  /// `written` are the arguments for the first of the `generics`.
  GenericSolver(TypeContext &types, Unifier &unifier, SourceRange use,
                ArrayRef<const Binder *> generics,
                ArrayRef<GenericArg> written = {});

  /// Whether `declared` mentions a parameter that is being inferred.
  bool isOpen(const Type *declared) const;
  /// Takes `expected`, which may be null, as a hint for `declared`.
  void expect(const Type *declared, const Type *expected);
  /// Notes that a literal will be given for `declared`, whose type is
  /// `fallback` unless the other arguments say otherwise.
  void expectLiteral(const Type *declared, const Type *fallback);
  /// Notes that a value of type `actual` is given for `declared`.
  void learn(const Type *declared, const Type *actual);
  /// `declared` as far as it is known, with unknowns for the rest.
  const Type *guess(const Type *declared);
  /// The arguments. One that nothing determines is an unknown.
  SmallVector<GenericArg> finish(bool diverges = false);

private:
  struct Parameter {
    /// What the arguments say.
    GenericArg value;
    bool isFixed = false;
    /// What the context says, or an unknown that `guess` handed out.
    const Type *hint = nullptr;
    /// The type of a literal that is still to come.
    const Type *fallback = nullptr;
  };
  using Visitor =
      llvm::function_ref<void(Parameter &, const Type *, bool isExact)>;

  bool isInferred(const Type *type) const;
  /// Calls `visit` for each inferred parameter in `declared`, with the part of
  /// `actual` in the same place.
  void match(const Type *declared, const Type *actual, bool isExact,
             Visitor visit);
  GenericArg choose(Parameter &parameter, bool diverges);
  void offerDefault(const Binder *generic, const Type *chosen);

  TypeContext &types;
  Unifier &unifier;
  SourceRange use;
  ArrayRef<const Binder *> generics;
  size_t writtenCount;
  SmallVector<Parameter, 4> parameters;
};

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_TYPES_GENERICSOLVER_H
