// The compile errors that only the projection can find.

#ifndef LAMFORK_DRIVER_PROJECTIONCHECK_H
#define LAMFORK_DRIVER_PROJECTIONCHECK_H

#include "lamfork/Basic/Diagnostic.h"
#include "lamfork/Sema/Program.h"

namespace lamfork {

/// Projects `program`, and adds its knowledge-of-choice errors to
/// `diagnostics`. It must run within runOnLargeStack.
void checkProjection(const sema::Program &program, const SourceManager &sources,
                     Diagnostics &diagnostics);

} // namespace lamfork

#endif // LAMFORK_DRIVER_PROJECTIONCHECK_H
