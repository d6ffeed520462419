// Reports errors, so that each mistake is reported once.

#ifndef LAMFORK_LIB_SEMA_CHECK_ERRORS_H
#define LAMFORK_LIB_SEMA_CHECK_ERRORS_H

#include "Check/Context.h"

namespace lamfork::sema {

/// Each suggestion looks at every name, so later errors get none.
inline constexpr size_t maxSuggestions = 100;

Diagnostics &getSink(Context &ctx, Diag id);

/// The type for a message.
std::string show(Context &ctx, const Type *type);

Diagnostic &reportMismatch(Context &ctx, SourceRange range,
                           const Type *expected, const Type *found);

/// Reports that `found` is not `wanted`, such as "an array", unless it has an
/// error.
Diagnostic &reportShape(Context &ctx, SourceRange range, StringRef wanted,
                        const Type *found);

void reportDuplicate(Context &ctx, syntax::Name name, SourceRange first);

/// Says that `symbol` is not `wanted`. `id` takes the name and both nouns.
Diagnostic &reportMisuse(Context &ctx, Diag id, syntax::Name name,
                         const Symbol &symbol, StringRef wanted);

void suggest(Diagnostic &error, syntax::Name name,
             const SpellChecker &spelling);

/// The callee's text in quotes, for a message.
std::string nameCallee(Context &ctx, SourceRange callee);

std::string showHolders(LocationSet holders);

template <typename... Args>
Diagnostic &report(Context &ctx, Diag id, SourceRange range, Args &&...args) {
  return getSink(ctx, id).report(id, range, std::forward<Args>(args)...);
}

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_ERRORS_H
