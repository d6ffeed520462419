// Walks over the typed tree of the local layer.

#ifndef LAMFORK_SEMA_WALK_H
#define LAMFORK_SEMA_WALK_H

#include "lamfork/Sema/Expr.h"

namespace lamfork::sema {

/// Visits the expressions directly inside `expr`, from left to right. The body
/// of a lambda is not among them, as it runs later.
void forEachOperand(const Expr *expr,
                    llvm::function_ref<void(const Expr *)> visit);

/// The same, as a list.
SmallVector<const Expr *, 4> getOperands(const Expr *expr);

/// Visits the variables that a pattern binds, from left to right.
void forEachVariable(const Pattern *pattern,
                     llvm::function_ref<void(const Variable *)> visit);

/// The patterns directly inside a tuple or constructor pattern, or else none.
ArrayRef<const Pattern *> getSubpatterns(const Pattern *pattern);

/// The place of an assignment, taken apart.
struct PlacePath {
  explicit PlacePath(const Expr *place);

  const Variable *root;
  /// The FieldExprs and IndexExprs on the way from the variable to the part.
  SmallVector<const Expr *> steps;
};

} // namespace lamfork::sema

#endif // LAMFORK_SEMA_WALK_H
