// Tracks which items of the prelude a program reaches. Only those have their
// bodies checked, so a larger prelude costs a small program little.

#ifndef LAMFORK_LIB_SEMA_CHECK_PRELUDE_H
#define LAMFORK_LIB_SEMA_CHECK_PRELUDE_H

#include "Check/Context.h"

namespace lamfork::sema {

bool isPreludeType(const Type *type, StringRef name);

/// A function that some syntax stands for.
const FunctionDecl *getPreludeFunction(Context &ctx, const llvm::Twine &name);

/// Notes that the current item needs `used`, which may be null.
void noteNeed(Context &ctx, const Decl *used);

/// Finds `_hashMap` and its kin for a struct such as `Map`.
void findStructuralFunctions(Context &ctx, TypeDecl *decl);

/// Takes the items that nothing reaches, and whose bodies are unchecked, out of
/// the program.
void dropUnreached(Context &ctx);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_PRELUDE_H
