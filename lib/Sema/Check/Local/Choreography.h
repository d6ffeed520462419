// Checks the use of a choreography as a local function.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_CHOREOGRAPHY_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_CHOREOGRAPHY_H

#include "Check/Context.h"

namespace lamfork::sema {

/// Notes that the current item, if it is a choreography, is impure to local
/// code.
void noteEffect(Context &ctx, SourceRange range, StringRef deed);

/// The function that `decl` is to local code. Null after an error.
const FunctionDecl *getLocalFunction(Context &ctx, const ChoreoDecl *decl,
                                     SourceRange use);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_CHOREOGRAPHY_H
