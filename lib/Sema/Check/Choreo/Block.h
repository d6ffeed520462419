// Checks the blocks of choreographies, which their names must not outlive.

#ifndef LAMFORK_LIB_SEMA_CHECK_CHOREO_BLOCK_H
#define LAMFORK_LIB_SEMA_CHECK_CHOREO_BLOCK_H

#include "Check/Context.h"

namespace lamfork::sema {

const ChoreoExpr *checkChoreoBlock(Context &ctx, const syntax::BlockExpr *expr,
                                   Expectation expected);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CHOREO_BLOCK_H
