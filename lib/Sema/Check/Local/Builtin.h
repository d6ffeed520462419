// Checks the functions of the prelude that no declaration can describe.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_BUILTIN_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_BUILTIN_H

#include "Check/Context.h"
#include "Check/Local/Call.h"

namespace lamfork::sema {

void declareBuiltins(Context &ctx);

const Expr *callBuiltin(Context &ctx, CallSite site, const Builtin *builtin);

const Expr *checkBuiltinValue(Context &ctx, const Builtin *builtin,
                              SourceRange range, Expectation expected);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_BUILTIN_H
