// Checks items. They may come in any order, so each phase covers all of them:
// names, then generics, then signatures, then bodies.

#ifndef LAMFORK_LIB_SEMA_CHECK_ITEMS_H
#define LAMFORK_LIB_SEMA_CHECK_ITEMS_H

#include "Check/Context.h"

namespace lamfork::sema {

void checkItems(Context &ctx, const SourceFile &mainFile);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_ITEMS_H
