// Checks sends and selects, and finds the sender of a value.

#ifndef LAMFORK_LIB_SEMA_CHECK_CHOREO_SEND_H
#define LAMFORK_LIB_SEMA_CHECK_CHOREO_SEND_H

#include "Check/Context.h"

namespace lamfork::sema {

/// The location that sends `value`. `insertFrom` is where a `from` would go.
const Binder *resolveSender(Context &ctx, const ChoreoExpr *value,
                            LocationSet holders, syntax::Name from,
                            SourceRange keyword, SourceRange insertFrom);

const ChoreoExpr *checkSend(Context &ctx, const syntax::SendExpr *expr,
                            Expectation expected);

const ChoreoExpr *checkSelect(Context &ctx, const syntax::SelectExpr *expr);

void checkMessage(Context &ctx, const Binder *sender, LocationSet recipients,
                  SourceRange action);

/// ` ~> S from l` for a send that would bring a value from `holders` to
/// `wanted`, or empty if there is none.
std::string suggestSend(Context &ctx, LocationSet holders, LocationSet wanted);

void reportVariableNotHere(Context &ctx, const Variable *variable,
                           SourceRange use, LocationSet where);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CHOREO_SEND_H
