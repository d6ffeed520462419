// Decides in which order siblings are checked. A literal takes its type from
// the others, so it comes after them. Evaluation stays from left to right.

#ifndef LAMFORK_LIB_SEMA_CHECK_ORDER_H
#define LAMFORK_LIB_SEMA_CHECK_ORDER_H

#include "Check/Context.h"
#include "Types/GenericSolver.h"

namespace lamfork::sema {

/// If literals alone decide the type of `expr`, the one that it has where
/// nothing is expected: a number, or an array or a tuple of such. Otherwise
/// null.
const Type *getLiteralType(Context &ctx, const syntax::Expr *expr);

/// The hint for a sibling that is checked before a literal of that type, which
/// may be null. Its numbers are unknowns, which fall back to the literal's.
const Type *makeLiteralHint(Context &ctx, const Type *literal,
                            SourceRange range);

/// The positions of branches or elements, in the order to check them in.
SmallVector<size_t> orderAlternatives(Context &ctx,
                                      ArrayRef<const syntax::Expr *> exprs);

/// The positions of a call's arguments, in the order to check them in. It is
/// from left to right, but that a literal for a type parameter waits for the
/// others, and a lambda that needs its type waits for it.
SmallVector<size_t> orderArguments(Context &ctx,
                                   ArrayRef<syntax::CallExpr::Argument> args,
                                   ArrayRef<const Type *> params,
                                   GenericSolver &solver);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_ORDER_H
