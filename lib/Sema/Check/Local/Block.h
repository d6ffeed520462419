// Checks local blocks and their `let` statements.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_BLOCK_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_BLOCK_H

#include "Check/Context.h"

namespace lamfork::sema {

/// The type of a block without a result.
const Type *checkMissingResult(Context &ctx, const syntax::BlockExpr *expr,
                               Expectation expected);

const Expr *checkBlock(Context &ctx, const syntax::BlockExpr *expr,
                       Expectation expected);

const Expr *checkLet(Context &ctx, const syntax::LetExpr *expr);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_BLOCK_H
