// Checks the patterns of both layers.

#ifndef LAMFORK_LIB_SEMA_CHECK_PATTERN_H
#define LAMFORK_LIB_SEMA_CHECK_PATTERN_H

#include "Check/Context.h"

namespace lamfork::sema {

/// Declares the variables in `scope`, where each must be new.
const Pattern *checkPattern(Context &ctx, const syntax::Pattern *pattern,
                            const Type *type, const ScopeGuard &scope);

/// The pattern of a `let` or `var`, whose names stay to the end of the block.
const Pattern *checkLetPattern(Context &ctx, const syntax::LetExpr *let,
                               const Type *type);

void checkArmsCover(Context &ctx, ArrayRef<const Pattern *> patterns,
                    const Type *type, const syntax::MatchExpr *match);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_PATTERN_H
