// Resolves generic parameters and arguments, and checks their kinds.

#ifndef LAMFORK_LIB_SEMA_CHECK_GENERICS_H
#define LAMFORK_LIB_SEMA_CHECK_GENERICS_H

#include "Check/Context.h"

namespace lamfork::sema {

/// Declares the generics in `scope`.
ArrayRef<const Binder *> resolveGenerics(Context &ctx,
                                         ArrayRef<syntax::Generic> generics,
                                         Layer layer, const ScopeGuard &scope);

/// Resolves the written arguments for the first of `generics`. Trailing types
/// may be missing if `mayInfer`.
std::optional<SmallVector<GenericArg>>
resolveGenericArgs(Context &ctx, StringRef owner, SourceRange use,
                   ArrayRef<const syntax::Type *> args,
                   ArrayRef<const Binder *> generics, bool mayInfer);

/// Checks the argument of a `type@S` parameter against its `S`. `args` has
/// all locations and sets.
bool checkOwners(Context &ctx, const Binder *generic,
                 ArrayRef<const Binder *> generics, ArrayRef<GenericArg> args,
                 SourceRange range);

/// An `anyset` argument can put an instance at `all` when its enum is not.
void checkPayloads(Context &ctx, const NominalType *type, SourceRange use);

/// Checks the inferred arguments of a use. Returns false if some are still
/// unknown.
bool checkNumberArgs(Context &ctx, const Use &use);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_GENERICS_H
