// Checks local loops.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_LOOP_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_LOOP_H

#include "Check/Context.h"

namespace lamfork::sema {

const Expr *checkWhile(Context &ctx, const syntax::WhileExpr *expr);

const Type *getElementType(Context &ctx, const Type *array, SourceRange range);

const Expr *checkFor(Context &ctx, const syntax::ForExpr *expr);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_LOOP_H
