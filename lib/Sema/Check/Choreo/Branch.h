// Checks the `if` and `match` of choreographies.

#ifndef LAMFORK_LIB_SEMA_CHECK_CHOREO_BRANCH_H
#define LAMFORK_LIB_SEMA_CHECK_CHOREO_BRANCH_H

#include "Check/Context.h"

namespace lamfork::sema {

const ChoreoExpr *checkChoreoIf(Context &ctx, const syntax::IfExpr *expr,
                                Expectation expected);

const ChoreoExpr *checkChoreoMatch(Context &ctx, const syntax::MatchExpr *expr,
                                   Expectation expected);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CHOREO_BRANCH_H
