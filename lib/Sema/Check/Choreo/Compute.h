// Checks local computations.

#ifndef LAMFORK_LIB_SEMA_CHECK_CHOREO_COMPUTE_H
#define LAMFORK_LIB_SEMA_CHECK_CHOREO_COMPUTE_H

#include "Check/Context.h"

namespace lamfork::sema {

const ChoreoExpr *checkCompute(Context &ctx, SourceRange range,
                               const syntax::Set &where,
                               const syntax::Expr *body, Expectation expected,
                               bool isEach = false);

/// A computation at `set`, which is missing after an error. `fillBody` gives
/// its body and the local type that it is taken at.
const ChoreoExpr *makeCompute(
    Context &ctx, SourceRange range, std::optional<LocationSet> set,
    bool isEach,
    llvm::function_ref<std::pair<const Expr *, const Type *>()> fillBody);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CHOREO_COMPUTE_H
