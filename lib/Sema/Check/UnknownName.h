// Reports a name that is not found, with what may have been meant.

#ifndef LAMFORK_LIB_SEMA_CHECK_UNKNOWNNAME_H
#define LAMFORK_LIB_SEMA_CHECK_UNKNOWNNAME_H

#include "Check/Context.h"

namespace lamfork::sema {

/// The prelude's function that a method called `name` would be, or empty.
std::string findFunctionForMethod(Context &ctx, StringRef name);

/// `what` is the noun for the name, such as "type".
void reportUnknownName(Context &ctx, Namespace space, syntax::Name name,
                       StringRef what);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_UNKNOWNNAME_H
