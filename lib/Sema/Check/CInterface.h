// Checks the functions that cross to or from C: `extern fn` and `export fn`.

#ifndef LAMFORK_LIB_SEMA_CHECK_CINTERFACE_H
#define LAMFORK_LIB_SEMA_CHECK_CINTERFACE_H

#include "Check/Context.h"

namespace lamfork::sema {

void checkExtern(Context &ctx, const syntax::FunctionItem *syntax,
                 const FunctionDecl *decl);

/// The fields of all structs must be resolved.
void checkExport(Context &ctx, const syntax::FunctionItem *syntax,
                 FunctionDecl *decl);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CINTERFACE_H
