// Builds the nodes for syntax that stands for other syntax.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_DESUGAR_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_DESUGAR_H

#include "Check/Context.h"

namespace lamfork::sema {

/// A variable that the source does not have, and the pattern that binds it.
std::pair<const Pattern *, const Variable *> makeTemporary(Context &ctx,
                                                           const Type *type,
                                                           SourceRange range,
                                                           StringRef name = "");

const Expr *makeRead(Context &ctx, const Variable *variable, SourceRange range);

const Expr *makeLet(Context &ctx, const Pattern *pattern, const Expr *value);

/// `result` may be null.
const Expr *makeBlock(Context &ctx, SourceRange range,
                      ArrayRef<const Expr *> statements, const Expr *result);

/// A value of any type, for the place after a statement that never ends.
const Expr *makeUnreachable(Context &ctx, SourceRange range);

/// A call of a pure function of the prelude, on arguments that fit.
const Expr *makePreludeCall(Context &ctx, SourceRange range,
                            const llvm::Twine &name,
                            ArrayRef<GenericArg> generics,
                            ArrayRef<const Expr *> args);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_DESUGAR_H
