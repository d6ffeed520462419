// Takes a choreographic value at a type with fewer holders.

#ifndef LAMFORK_LIB_SEMA_CHECK_CHOREO_NARROW_H
#define LAMFORK_LIB_SEMA_CHECK_CHOREO_NARROW_H

#include "Check/Context.h"

namespace lamfork::sema {

const ChoreoExpr *makeNarrow(Context &ctx, const ChoreoExpr *expr,
                             const Type *type);

/// Takes `expr` at `type`, or reports why it cannot.
const ChoreoExpr *narrow(Context &ctx, const ChoreoExpr *expr,
                         const Type *type);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CHOREO_NARROW_H
