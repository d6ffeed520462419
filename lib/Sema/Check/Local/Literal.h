// Checks literals.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_LITERAL_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_LITERAL_H

#include "Check/Context.h"

namespace lamfork::sema {

const Expr *checkLiteral(Context &ctx, const syntax::Expr *expr,
                         const Type *wanted = nullptr);

/// Whether it is a number with at most one `-` before it.
bool isNumberLiteral(const syntax::Expr *expr);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_LITERAL_H
