// Resolves locations and sets.

#ifndef LAMFORK_LIB_SEMA_CHECK_SETS_H
#define LAMFORK_LIB_SEMA_CHECK_SETS_H

#include "Check/Context.h"

namespace lamfork::sema {

/// The one location that `set` comes to, or null.
const Binder *getOnlyLocation(LocationSet set);

const Binder *resolveLocation(Context &ctx, syntax::Name name, StringRef role);

std::optional<LocationSet> resolveSet(Context &ctx, const syntax::Set &set);

std::optional<LocationSet>
resolveFiniteSet(Context &ctx, const syntax::Set &set, StringRef role);

bool requireFiniteTeam(Context &ctx, const ChoreoType *type, SourceRange range);

bool checkOwnedInside(Context &ctx, const Type *type, LocationSet bound,
                      SourceRange range, Diag outside);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_SETS_H
