// Finds who takes part in a branch or a loop, and checks its `notify`.

#ifndef LAMFORK_LIB_SEMA_CHECK_CHOREO_NOTIFY_H
#define LAMFORK_LIB_SEMA_CHECK_CHOREO_NOTIFY_H

#include "Check/Context.h"

namespace lamfork::sema {

/// Where the logs of the item stood when a branch was opened.
struct BranchStart {
  size_t steps;
  size_t assigned;
  unsigned firstVariable;
  unsigned firstBinder;
};

BranchStart openBranch(Context &ctx);

void closeBranch(Context &ctx, BranchChoreo *branch,
                 const syntax::BranchHead &head, const ChoreoExpr *condition,
                 const BranchStart &start);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CHOREO_NOTIFY_H
