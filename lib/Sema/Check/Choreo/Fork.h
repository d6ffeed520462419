// Checks forks.

#ifndef LAMFORK_LIB_SEMA_CHECK_CHOREO_FORK_H
#define LAMFORK_LIB_SEMA_CHECK_CHOREO_FORK_H

#include "Check/Context.h"

namespace lamfork::sema {

const ChoreoExpr *checkFork(Context &ctx, const syntax::ForkExpr *expr);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CHOREO_FORK_H
