// Finds the choreographies that are `io` functions to local code.

#ifndef LAMFORK_LIB_SEMA_ANALYSIS_EFFECTS_H
#define LAMFORK_LIB_SEMA_ANALYSIS_EFFECTS_H

#include "Analysis/Dependencies.h"

#include "llvm/ADT/DenseMap.h"

namespace lamfork::sema {

/// What makes a choreography impure.
struct Effect {
  SourceRange range;
  /// Completes "it is impure, because this ...".
  StringRef deed;
};

/// The effects of choreography items, each by where its name starts, so that
/// they outlast a run of the checker.
using Effects = llvm::DenseMap<SourceLoc, Effect>;

/// Gives each choreography the effect of any that it names, directly or not.
void spreadEffects(const Program &program, ArrayRef<Use> uses,
                   Effects &effects);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_ANALYSIS_EFFECTS_H
