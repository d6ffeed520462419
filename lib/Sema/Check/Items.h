// Checks items. They may come in any order, so each phase covers all of them:
// names, then generics, then signatures, then bodies.

#ifndef LAMFORK_LIB_SEMA_CHECK_ITEMS_H
#define LAMFORK_LIB_SEMA_CHECK_ITEMS_H

#include "Check/Context.h"

namespace lamfork::sema {

/// Returns false if local code took a choreography for pure that is not. The
/// effects then say so, and the run must be repeated.
bool checkItems(Context &ctx);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_ITEMS_H
