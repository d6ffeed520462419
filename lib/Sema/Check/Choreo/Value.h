// Checks the choreographic values that take no step: literals, names and
// tuples.

#ifndef LAMFORK_LIB_SEMA_CHECK_CHOREO_VALUE_H
#define LAMFORK_LIB_SEMA_CHECK_CHOREO_VALUE_H

#include "Check/Context.h"

namespace lamfork::sema {

const ChoreoExpr *checkChoreoName(Context &ctx, const syntax::NameExpr *expr,
                                  Expectation expected);

const ChoreoExpr *checkChoreoTuple(Context &ctx, const syntax::TupleExpr *expr,
                                   Expectation expected);

/// The bare literal that made the value of `expr` a `T@all`, if one did.
SourceRange findBareLiteral(Context &ctx, const ChoreoExpr *expr);

void explainBareLiteral(Context &ctx, Diagnostic &error, SourceRange literal,
                        LocationSet better);

const ChoreoExpr *checkChoreoLiteral(Context &ctx, const syntax::Expr *expr,
                                     Expectation expected);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CHOREO_VALUE_H
