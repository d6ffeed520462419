// Checks the uses of a value at each member, and the prelude's choreographies
// that move such values.

#ifndef LAMFORK_LIB_SEMA_CHECK_CHOREO_EACH_H
#define LAMFORK_LIB_SEMA_CHECK_CHOREO_EACH_H

#include "Check/Context.h"

namespace lamfork::sema {

/// Reports that a `T@each S` is used where its holders need one value.
Diagnostic &reportNotShared(Context &ctx, SourceRange use,
                            const LocatedType *type);

/// The body of an `extern choreo`.
const ChoreoExpr *makeCollective(Context &ctx, const ChoreoDecl *decl);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CHOREO_EACH_H
