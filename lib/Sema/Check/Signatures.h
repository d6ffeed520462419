// Resolves all of an item but its body.

#ifndef LAMFORK_LIB_SEMA_CHECK_SIGNATURES_H
#define LAMFORK_LIB_SEMA_CHECK_SIGNATURES_H

#include "Check/Context.h"
#include "Check/Declarations.h"

namespace lamfork::sema {

/// Resolves what the use of a type needs: its generics and its owners.
void resolveHead(Context &ctx, const DeclaredItem &declared);

void resolveSignature(Context &ctx, const DeclaredItem &declared);

/// Fills in all but the body, given the generics.
void resolveChoreoSignature(Context &ctx, const syntax::Signature &signature,
                            ChoreoDecl *decl);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_SIGNATURES_H
