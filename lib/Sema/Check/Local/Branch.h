// Checks the local `if` and `match`.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_BRANCH_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_BRANCH_H

#include "Check/Context.h"

namespace lamfork::sema {

/// Checks one of the values that a function gives, and joins its type.
const Expr *checkAlternative(Context &ctx, const syntax::Expr *expr,
                             Expectation expected, const Type *&joined);

/// The type of an `if` without `else`.
const Type *checkMissingElse(Context &ctx, const syntax::IfExpr *expr,
                             Expectation expected);

const Expr *checkIf(Context &ctx, const syntax::IfExpr *expr,
                    Expectation expected);

const Expr *checkMatch(Context &ctx, const syntax::MatchExpr *expr,
                       Expectation expected);

/// Checks branches or elements, each by calling `checkOne` with its position.
/// Returns their common type, or null if there are none.
const Type *checkAlternatives(
    Context &ctx, ArrayRef<const syntax::Expr *> exprs, Expectation expected,
    llvm::function_ref<const Expr *(size_t, Expectation)> checkOne);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_BRANCH_H
