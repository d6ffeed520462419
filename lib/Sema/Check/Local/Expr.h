// Checks a local expression of any form.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_EXPR_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_EXPR_H

#include "Check/Context.h"

namespace lamfork::sema {

const Expr *check(Context &ctx, const syntax::Expr *expr,
                  Expectation expected = {});

void coerce(Context &ctx, const Expr *expr, const Type *type);

const Expr *makeError(Context &ctx, SourceRange range);

const Expr *check(Context &ctx, const syntax::Expr *expr, const Type *required);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_EXPR_H
