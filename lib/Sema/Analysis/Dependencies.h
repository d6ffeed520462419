// The checks that need the whole program: the order of the constants, and the
// number of generic instances.

#ifndef LAMFORK_LIB_SEMA_ANALYSIS_DEPENDENCIES_H
#define LAMFORK_LIB_SEMA_ANALYSIS_DEPENDENCIES_H

#include "lamfork/Basic/Diagnostic.h"
#include "lamfork/Sema/Program.h"

namespace lamfork::sema {

/// A place where an item uses a constant, a function, a choreography or a type.
struct Use {
  const Decl *user;
  /// Null for a choreography that is a value.
  const Decl *used;
  SourceRange range;
  ArrayRef<const Binder *> generics;
  ArrayRef<GenericArg> args;
};

/// Sorts the program's constants so that each follows those that it needs, and
/// reports cycles.
void orderConstants(Program &program, ArrayRef<Use> uses,
                    Diagnostics &diagnostics);

/// Reports generic instances that have no end, or are too many. `equated` are
/// the type parameters of closures that may stand in for each other.
void checkInstances(Program &program, ArrayRef<Use> uses,
                    ArrayRef<std::pair<const Binder *, const Binder *>> equated,
                    Diagnostics &diagnostics);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_ANALYSIS_DEPENDENCIES_H
