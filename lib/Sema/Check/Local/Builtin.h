// Checks the functions of the prelude that no declaration can describe.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_BUILTIN_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_BUILTIN_H

#include "Check/Context.h"
#include "Check/Local/Call.h"

namespace lamfork::sema {

/// Declares them, and the built-in types.
void declareBuiltins(Context &ctx);

/// The function that `builtin` stands for when its first argument is a
/// `first`, and any generic arguments that this fixes.
std::pair<const FunctionDecl *, SmallVector<GenericArg>>
resolveBuiltin(Context &ctx, const Builtin *builtin, const Type *first,
               SourceRange range);

const Expr *callBuiltin(Context &ctx, CallSite site, const Builtin *builtin);

const Expr *checkBuiltinValue(Context &ctx, const Builtin *builtin,
                              SourceRange range, Expectation expected);

/// What `++` calls.
const Builtin *getConcatBuiltin();

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_BUILTIN_H
