// Checks the bodies of choreographies, and nested ones.

#ifndef LAMFORK_LIB_SEMA_CHECK_CHOREO_CLOSURE_H
#define LAMFORK_LIB_SEMA_CHECK_CHOREO_CLOSURE_H

#include "Check/Context.h"

namespace lamfork::sema {

/// The caller pushes the frame, and declares the generics and parameters.
void checkChoreoBody(Context &ctx, const syntax::Signature &signature,
                     const syntax::Expr *body, ChoreoDecl *decl);

const ChoreoExpr *checkClosure(Context &ctx, const syntax::ClosureExpr *expr);

const ChoreoExpr *checkNamedClosure(Context &ctx,
                                    const syntax::ClosureExpr *expr);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CHOREO_CLOSURE_H
