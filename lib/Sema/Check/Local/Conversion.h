// Checks conversions between number types.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_CONVERSION_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_CONVERSION_H

#include "Check/Context.h"
#include "Check/Local/Call.h"

namespace lamfork::sema {

/// The number type that `name` converts to where it stands for a function, or
/// null.
const Type *findConversion(Context &ctx, syntax::Name name);

/// The type of `expr`, which must be an integer's. One that is still unknown
/// becomes Int.
const Type *requireInteger(Context &ctx, const Expr *expr);

/// `expr`, which may be of any integer type, as a `type`.
const Expr *convertInteger(Context &ctx, const Expr *expr, const Type *type);

const Expr *checkConversion(Context &ctx, const CallSite &site,
                            const Type *type);

/// The conversion as a function, as in `map(xs, Float)`.
const Expr *checkConversionValue(Context &ctx, const Type *type,
                                 const FunctionType *wanted, SourceRange range);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_CONVERSION_H
