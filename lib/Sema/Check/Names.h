// Declares and finds names and variables.

#ifndef LAMFORK_LIB_SEMA_CHECK_NAMES_H
#define LAMFORK_LIB_SEMA_CHECK_NAMES_H

#include "Check/Context.h"

namespace lamfork::sema {

void mention(Context &ctx, syntax::Name name, const Symbol &symbol);

/// Declares a local name, which must be new in `unique` if that is given.
void declare(Context &ctx, Namespace space, syntax::Name name, Symbol symbol,
             const ScopeGuard *unique = nullptr);

void declare(Context &ctx, const Binder *binder,
             const ScopeGuard *unique = nullptr);

void declare(Context &ctx, const Variable *variable,
             const ScopeGuard *unique = nullptr);

Variable *makeVariable(Context &ctx, syntax::Name name, const Type *type);

void capture(Context &ctx, const Variable *variable);

/// The variable, if it is one that can be assigned here.
const Variable *resolveAssigned(Context &ctx, syntax::Name name,
                                SourceRange assignment);

/// The current file's import with that prefix, or null.
const syntax::NamedImport *findImport(Context &ctx, StringRef prefix);

std::optional<Symbol> find(Context &ctx, Namespace space, syntax::Name name);

/// Visits each name that could be written in place of `name`.
void forEachVisible(Context &ctx, Namespace space, syntax::Name name,
                    llvm::function_ref<void(StringRef, const Symbol &)> visit);

/// Whether an editor wants to know what could stand in place of `name`.
bool isBeingCompleted(Context &ctx, syntax::Name name);

/// Reports a name that is not found as an unknown `what`; it is then Broken.
Symbol lookUp(Context &ctx, Namespace space, syntax::Name name, StringRef what);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_NAMES_H
