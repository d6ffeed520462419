// Checks calls and instances of choreographies, and constructors of choreo
// enums.

#ifndef LAMFORK_LIB_SEMA_CHECK_CHOREO_CALL_H
#define LAMFORK_LIB_SEMA_CHECK_CHOREO_CALL_H

#include "Check/Context.h"
#include "Check/Local/Call.h"

namespace lamfork::sema {

/// `f`, `f[args]`, `f(values)` or `f[args](values)`.
struct Application {
  SourceRange range;
  const syntax::Expr *callee;
  ArrayRef<const syntax::Type *> generics;
  std::optional<Arguments> values;
  Expectation expected;
};

const ChoreoExpr *checkApplication(Context &ctx, const syntax::Expr *expr,
                                   Expectation expected);

const ChoreoExpr *constructChoreo(Context &ctx, Application application,
                                  const Variant *variant);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CHOREO_CALL_H
