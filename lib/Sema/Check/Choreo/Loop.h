// Checks the loops of choreographies.

#ifndef LAMFORK_LIB_SEMA_CHECK_CHOREO_LOOP_H
#define LAMFORK_LIB_SEMA_CHECK_CHOREO_LOOP_H

#include "Check/Context.h"

namespace lamfork::sema {

const ChoreoExpr *checkChoreoWhile(Context &ctx, const syntax::WhileExpr *expr);

const ChoreoExpr *checkChoreoFor(Context &ctx, const syntax::ForExpr *expr);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CHOREO_LOOP_H
