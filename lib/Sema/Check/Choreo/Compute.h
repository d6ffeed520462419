// Checks local computations.

#ifndef LAMFORK_LIB_SEMA_CHECK_CHOREO_COMPUTE_H
#define LAMFORK_LIB_SEMA_CHECK_CHOREO_COMPUTE_H

#include "Check/Context.h"

namespace lamfork::sema {

const ChoreoExpr *checkCompute(Context &ctx, SourceRange range,
                               const syntax::Set &where,
                               const syntax::Expr *body, Expectation expected);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CHOREO_COMPUTE_H
