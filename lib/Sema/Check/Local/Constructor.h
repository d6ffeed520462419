// Checks the constructors of structs and enums.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_CONSTRUCTOR_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_CONSTRUCTOR_H

#include "Check/Context.h"
#include "Check/Local/Call.h"

namespace lamfork::sema {

const FunctionType *getConstructorType(Context &ctx, const Variant *variant);

const Expr *construct(Context &ctx, const CallSite &site,
                      const Variant *variant);

const Expr *checkConstructorValue(Context &ctx, const Variant *variant,
                                  SourceRange range, Expectation expected);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_CONSTRUCTOR_H
