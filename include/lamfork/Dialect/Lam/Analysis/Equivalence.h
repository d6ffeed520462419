// Tells when two values are equal because they are computed alike.

#ifndef LAMFORK_DIALECT_LAM_ANALYSIS_EQUIVALENCE_H
#define LAMFORK_DIALECT_LAM_ANALYSIS_EQUIVALENCE_H

#include "mlir/IR/BuiltinOps.h"

namespace lamfork::lam {

/// Unlike upstream's OperationEquivalence, it sees through ops that can fail,
/// and through calls of functions that do nothing else.
class Equivalence {
public:
  explicit Equivalence(mlir::ModuleOp module);

  /// It looks only `depth` ops deep, so false means that it cannot tell.
  bool areEqual(mlir::Value a, mlir::Value b, unsigned depth = 6) const;

private:
  /// Whether the op's results depend on its operands alone.
  bool isRepeatable(mlir::Operation *op) const;

  llvm::DenseSet<mlir::StringAttr> impureFunctions;
};

} // namespace lamfork::lam

#endif // LAMFORK_DIALECT_LAM_ANALYSIS_EQUIVALENCE_H
