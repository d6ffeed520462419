// Checks `x[i].f = c;` in a choreography. The holders of `x` compute the
// indices, then `c` is evaluated, and then they store it.

#ifndef LAMFORK_LIB_SEMA_CHECK_CHOREO_ASSIGNPART_H
#define LAMFORK_LIB_SEMA_CHECK_CHOREO_ASSIGNPART_H

#include "Check/Context.h"

namespace lamfork::sema {

const ChoreoExpr *checkPartAssign(Context &ctx, const syntax::AssignExpr *expr);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CHOREO_ASSIGNPART_H
