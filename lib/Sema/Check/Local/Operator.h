// Checks unary and binary operators.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_OPERATOR_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_OPERATOR_H

#include "Check/Context.h"

namespace lamfork::sema {

const Expr *checkUnary(Context &ctx, const syntax::UnaryExpr *expr);

/// The type of arithmetic `op` on the two operands.
const Type *checkOperands(Context &ctx, BinaryOp op, SourceRange operatorRange,
                          const Expr *left, const Expr *right);

const Expr *checkBinary(Context &ctx, const syntax::BinaryExpr *expr,
                        Expectation expected);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_OPERATOR_H
