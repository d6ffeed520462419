// Checks local loops.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_LOOP_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_LOOP_H

#include "Check/Context.h"

namespace lamfork::sema {

const Expr *checkWhile(Context &ctx, const syntax::WhileExpr *expr);

const Type *getElementType(Context &ctx, const Type *array, SourceRange range);

const Expr *checkFor(Context &ctx, const syntax::ForExpr *expr);

/// Checks the ends of a range, which have one integer type. After an error,
/// both are errors.
std::pair<const Expr *, const Expr *>
checkRange(Context &ctx, const syntax::Expr *from, const syntax::Expr *to);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_LOOP_H
