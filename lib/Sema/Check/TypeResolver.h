// The layer of the checker that resolves sets, types and generic arguments.

#ifndef LAMFORK_LIB_SEMA_CHECK_TYPERESOLVER_H
#define LAMFORK_LIB_SEMA_CHECK_TYPERESOLVER_H

#include "Check/CheckerBase.h"

namespace lamfork::sema {

class TypeResolver : public CheckerBase {
public:
  using CheckerBase::CheckerBase;

protected:
  /// These give null or nothing after an error.
  const Binder *resolveSetMember(syntax::Name name);
  const Binder *resolveLocation(syntax::Name name, StringRef role);
  std::optional<LocationSet> resolveSet(const syntax::Set &set);
  std::optional<LocationSet> resolveFiniteSet(const syntax::Set &set,
                                              StringRef role);
  /// Declares the generics in `scope`.
  ArrayRef<const Binder *> resolveGenerics(ArrayRef<syntax::Generic> generics,
                                           Layer layer,
                                           const ScopeGuard &scope);
  const Type *resolveType(const syntax::Type *type, Layer layer);
  const Type *resolveAnyType(const syntax::Type *type, Layer layer);
  const Type *resolveNamedType(const syntax::NamedType *type);
  const Type *resolveAlias(Alias &alias, SourceRange use);
  const FunctionType *resolveFunctionType(const syntax::Signature &signature,
                                          bool isIo);
  /// The generics must be declared already.
  const ChoreoType *resolveChoreoType(const syntax::Signature &signature,
                                      ArrayRef<const Binder *> generics);
  bool requireFiniteTeam(const ChoreoType *type, SourceRange range);
  std::optional<GenericArg> resolveGenericArg(const syntax::Type *arg,
                                              const Binder *generic);
  std::optional<GenericArg> resolveSetArg(const syntax::Type *arg,
                                          const Binder *generic);
  /// Resolves the written arguments for the first of `generics`. Trailing types
  /// may be missing if `mayInfer`.
  std::optional<SmallVector<GenericArg>>
  resolveGenericArgs(StringRef owner, SourceRange use,
                     ArrayRef<const syntax::Type *> args,
                     ArrayRef<const Binder *> generics, bool mayInfer);
  /// Checks the argument of a `type@S` parameter against its `S`. `args` has
  /// all locations and sets.
  bool checkOwners(const Binder *generic, ArrayRef<const Binder *> generics,
                   ArrayRef<GenericArg> args, SourceRange range);
  bool checkOwnedInside(const Type *type, LocationSet bound, SourceRange range,
                        Diag outside);
  void checkPayloads(const NominalType *type, SourceRange use);

  /// The `T` of `Array[T]`.
  const Binder *arrayElement =
      types.makeBinder(Binder::Kind::TypeParam, "T", {});
  /// The types whose generics or owners have an error.
  llvm::DenseSet<const TypeDecl *> brokenTypes;
  /// Instances of choreo enums that were met before all fields were resolved.
  std::vector<std::pair<const NominalType *, SourceRange>> uncheckedPayloads;
  bool areFieldsResolved = false;
};

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_TYPERESOLVER_H
