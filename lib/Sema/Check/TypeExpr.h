// Resolves the types that a program writes.

#ifndef LAMFORK_LIB_SEMA_CHECK_TYPEEXPR_H
#define LAMFORK_LIB_SEMA_CHECK_TYPEEXPR_H

#include "Check/Context.h"

namespace lamfork::sema {

const Type *resolveAlias(Context &ctx, Alias &alias, SourceRange use);

const FunctionType *resolveFunctionType(Context &ctx,
                                        const syntax::Signature &signature,
                                        bool isIo);

/// The generics must be declared already.
const ChoreoType *resolveChoreoType(Context &ctx,
                                    const syntax::Signature &signature,
                                    ArrayRef<const Binder *> generics);

const Type *resolveType(Context &ctx, const syntax::Type *type, Layer layer);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_TYPEEXPR_H
