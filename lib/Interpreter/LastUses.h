// Finds the reads after which a variable is dead. The interpreter moves the
// value there, so that updating an unshared array or map does not copy it.

#ifndef LAMFORK_INTERPRETER_LASTUSES_H
#define LAMFORK_INTERPRETER_LASTUSES_H

#include "lamfork/Sema/Expr.h"
#include "llvm/ADT/DenseSet.h"

namespace lamfork::interp {

class LastUses {
public:
  /// Looks at the body of a function, a lambda or a computation, unless it has
  /// before. The variables in `kept` outlive it.
  void analyze(const sema::Expr *body,
               ArrayRef<const sema::Variable *> kept = {});

  bool contains(const sema::VariableExpr *read) const {
    return reads.contains(read);
  }

private:
  llvm::DenseSet<const sema::Expr *> analyzed;
  llvm::DenseSet<const sema::VariableExpr *> reads;
};

} // namespace lamfork::interp

#endif // LAMFORK_INTERPRETER_LASTUSES_H
