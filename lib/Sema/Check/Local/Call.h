// Checks calls of local functions.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCAL_CALL_H
#define LAMFORK_LIB_SEMA_CHECK_LOCAL_CALL_H

#include "Check/Context.h"
#include "Types/GenericSolver.h"

namespace lamfork::sema {

using Arguments = ArrayRef<syntax::CallExpr::Argument>;

/// A call whose first arguments may be checked already.
struct CallSite {
  SourceRange range;
  SourceRange callee;
  Arguments args;
  Expectation expected;
  SmallVector<const Expr *, 2> checked = {};
};

const Expr *checkCall(Context &ctx, const syntax::CallExpr *expr,
                      Expectation expected);

/// Looks for independent errors in the arguments of a call that has one.
const Expr *skipCall(Context &ctx, const CallSite &site);

bool checkArity(Context &ctx, SourceRange call, SourceRange callee,
                size_t given, size_t wanted, const Decl *decl);

/// A struct is built with the name of every field, and nothing else takes any.
bool checkLabels(Context &ctx, const CallSite &site, const Variant *structure);

/// Checks the arguments, and returns them with the generic arguments.
std::pair<ArrayRef<const Expr *>, SmallVector<GenericArg>>
checkArguments(Context &ctx, const CallSite &site,
               ArrayRef<const Binder *> generics, const FunctionType *type,
               GenericSolver &solver, bool diverges = false);

const FunctionExpr *makeFunction(Context &ctx, const FunctionDecl *decl,
                                 SourceRange range, ArrayRef<GenericArg> args);

const Expr *callFunction(Context &ctx, const CallSite &site,
                         const FunctionDecl *decl,
                         ArrayRef<GenericArg> written = {});

/// Whether it is the prelude's `exit`, which may be null.
bool isExit(const FunctionDecl *function);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCAL_CALL_H
