// Checks unary and binary operators.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_OPERATOR_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_OPERATOR_H

#include "Check/Context.h"

namespace lamfork::sema {

const Expr *checkUnary(Context &ctx, const syntax::UnaryExpr *expr,
                       Expectation expected);

/// The type of arithmetic `op` on the two operands. A shift's count is
/// converted to that type.
const Type *checkOperands(Context &ctx, BinaryOp op, SourceRange operatorRange,
                          const Expr *left, const Expr *&right);

const Expr *checkBinary(Context &ctx, const syntax::BinaryExpr *expr,
                        Expectation expected);

/// Checks two operands that should have one type, so that either can give its
/// type to the other.
std::pair<const Expr *, const Expr *> checkPair(Context &ctx,
                                                const syntax::Expr *left,
                                                const syntax::Expr *right,
                                                Expectation expected = {});

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_OPERATOR_H
