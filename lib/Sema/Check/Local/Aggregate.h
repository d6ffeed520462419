// Checks tuples and array literals.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_AGGREGATE_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_AGGREGATE_H

#include "Check/Context.h"

namespace lamfork::sema {

const Expr *checkTuple(Context &ctx, const syntax::TupleExpr *expr,
                       Expectation expected);

const Expr *checkArray(Context &ctx, const syntax::ArrayExpr *expr,
                       Expectation expected);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_AGGREGATE_H
