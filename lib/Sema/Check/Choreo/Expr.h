// Checks a choreographic expression of any form.

#ifndef LAMFORK_LIB_SEMA_CHECK_CHOREO_EXPR_H
#define LAMFORK_LIB_SEMA_CHECK_CHOREO_EXPR_H

#include "Check/Context.h"

namespace lamfork::sema {

const ChoreoExpr *checkChoreo(Context &ctx, const syntax::Expr *expr,
                              Expectation expected = {});

const ChoreoExpr *makeChoreoError(Context &ctx, SourceRange range);

/// Checks an operand that must be a `T@S`, or if `mayBeEach` a `T@each S`. The
/// type is null if it is not.
std::pair<const ChoreoExpr *, const LocatedType *>
checkLocated(Context &ctx, const syntax::Expr *expr, const Type *hint = nullptr,
             bool mayBeEach = false);

/// Checks a located operand against a local type.
const ChoreoExpr *checkLocatedAs(Context &ctx, const syntax::Expr *expr,
                                 const Type *local);

/// `expr`, if checkLocated gave it a `type` whose values are `local`s, and
/// otherwise an error.
const ChoreoExpr *requireLocatedAs(Context &ctx, const ChoreoExpr *expr,
                                   const LocatedType *type, const Type *local);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CHOREO_EXPR_H
