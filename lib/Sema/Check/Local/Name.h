// Checks names that are used as local values.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_NAME_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_NAME_H

#include "Check/Context.h"

namespace lamfork::sema {

const Expr *checkName(Context &ctx, const syntax::NameExpr *expr,
                      Expectation expected);

const Expr *checkVariable(Context &ctx, const Variable *variable,
                          SourceRange range);

const Expr *checkFunctionValue(Context &ctx, const FunctionDecl *decl,
                               SourceRange range, Expectation expected);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_NAME_H
