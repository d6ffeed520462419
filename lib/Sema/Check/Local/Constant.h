// Checks constants, each when its type is first needed.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_CONSTANT_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_CONSTANT_H

#include "Check/Context.h"

namespace lamfork::sema {

void checkConstant(Context &ctx, Constant &constant);

const Expr *useConstant(Context &ctx, Constant &constant, SourceRange range);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_CONSTANT_H
