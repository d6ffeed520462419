// Declares and assigns a choreography's variables.

#ifndef LAMFORK_LIB_SEMA_CHECK_CHOREO_VARIABLE_H
#define LAMFORK_LIB_SEMA_CHECK_CHOREO_VARIABLE_H

#include "Check/Context.h"

namespace lamfork::sema {

const ChoreoExpr *checkChoreoLet(Context &ctx, const syntax::LetExpr *expr);

const ChoreoExpr *checkChoreoAssign(Context &ctx,
                                    const syntax::AssignExpr *expr);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CHOREO_VARIABLE_H
