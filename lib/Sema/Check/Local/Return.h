// Checks the expressions that leave a function or a lambda.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_RETURN_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_RETURN_H

#include "Check/Context.h"

namespace lamfork::sema {

const Expr *checkReturn(Context &ctx, const syntax::ReturnExpr *expr);

/// `e?` is `match e { Ok(x) => x, Err(error) => return Err(error) }`, or the
/// same for an `Option`.
const Expr *checkTry(Context &ctx, const syntax::TryExpr *expr);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_RETURN_H
