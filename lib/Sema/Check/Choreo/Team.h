// Checks that those who act are present and know each other, and suggests what
// would make them so.

#ifndef LAMFORK_LIB_SEMA_CHECK_CHOREO_TEAM_H
#define LAMFORK_LIB_SEMA_CHECK_CHOREO_TEAM_H

#include "Check/Context.h"

namespace lamfork::sema {

void offerTeam(Context &ctx, Diagnostic &error, LocationSet missing);

/// `role` completes "`B` would have to ...".
bool requirePresent(Context &ctx, LocationSet set, SourceRange action,
                    StringRef role);

/// Requires presence, and notes a step for `notify all`.
bool takeStep(Context &ctx, LocationSet set, SourceRange action,
              StringRef role);

/// `need` completes "`B` does not know `w`, which ...".
bool requireKnows(Context &ctx, LocationSet who, const Binder *name,
                  SourceRange action, StringRef need);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CHOREO_TEAM_H
