// Checks `let loc` and `let locset`.

#ifndef LAMFORK_LIB_SEMA_CHECK_CHOREO_LETNAME_H
#define LAMFORK_LIB_SEMA_CHECK_CHOREO_LETNAME_H

#include "Check/Context.h"

namespace lamfork::sema {

const ChoreoExpr *checkLetName(Context &ctx, const syntax::LetNameExpr *expr);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CHOREO_LETNAME_H
