// Checks local assignments.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_ASSIGN_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_ASSIGN_H

#include "Check/Context.h"

namespace lamfork::sema {

const Expr *checkAssign(Context &ctx, const syntax::AssignExpr *expr);

/// Checks a place whose variable is known to be assignable.
const Expr *checkPart(Context &ctx, const syntax::Expr *written);

AssignExpr *makeAssign(Context &ctx, SourceRange range, const Expr *place,
                       const Expr *value);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_ASSIGN_H
