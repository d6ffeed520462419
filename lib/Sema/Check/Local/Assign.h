// Checks local assignments.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_ASSIGN_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_ASSIGN_H

#include "Check/Context.h"

namespace lamfork::sema {

const Expr *checkAssign(Context &ctx, const syntax::AssignExpr *expr);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_ASSIGN_H
