// Checks lambdas.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_LAMBDA_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_LAMBDA_H

#include "Check/Context.h"

namespace lamfork::sema {

const Expr *checkLambda(Context &ctx, const syntax::LambdaExpr *expr,
                        Expectation expected);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_LAMBDA_H
