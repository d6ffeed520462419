// Checks the expressions that name a part of a value.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_ACCESS_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_ACCESS_H

#include "Check/Context.h"

namespace lamfork::sema {

const Expr *checkField(Context &ctx, const syntax::FieldExpr *expr);

const Expr *checkIndex(Context &ctx, const syntax::IndexExpr *expr);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_ACCESS_H
