// Checks the expressions that name a part of a value.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_ACCESS_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_ACCESS_H

#include "Check/Context.h"

namespace lamfork::sema {

/// `call` is the call whose callee it is, if it is one.
const Expr *checkField(Context &ctx, const syntax::FieldExpr *expr,
                       const syntax::CallExpr *call = nullptr);

const Expr *checkIndex(Context &ctx, const syntax::IndexExpr *expr);

const Expr *checkMember(Context &ctx, const syntax::MemberExpr *expr);

/// `xs[a..]` is `{ let t = xs; slice(t, a, len(t)) }`.
const Expr *checkSlice(Context &ctx, const syntax::SliceExpr *expr,
                       Expectation expected);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_ACCESS_H
