// Gives each item its declaration and its name.

#ifndef LAMFORK_LIB_SEMA_CHECK_DECLARATIONS_H
#define LAMFORK_LIB_SEMA_CHECK_DECLARATIONS_H

#include "Check/Context.h"

namespace lamfork::sema {

/// An item, and its declaration if it has one.
struct DeclaredItem {
  const syntax::Item *syntax;
  Symbol symbol;
  Decl *decl;
};

DeclaredItem declareItem(Context &ctx, const syntax::Item *syntax);

void checkImportPrefixes(Context &ctx);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_DECLARATIONS_H
