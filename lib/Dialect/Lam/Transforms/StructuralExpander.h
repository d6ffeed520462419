// Expands the structural ops, one level of a type at a time.

#ifndef LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_STRUCTURALEXPANDER_H
#define LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_STRUCTURALEXPANDER_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/SymbolTable.h"

namespace lamfork::lam {

class StructuralExpander {
public:
  StructuralExpander(mlir::ModuleOp module, mlir::SymbolTable &symbols);

  /// Replaces a structural op on a concrete type with ops in its place. They
  /// may call generic functions, or new ones that have more structural ops.
  mlir::LogicalResult expand(mlir::Operation *op);
};

} // namespace lamfork::lam

#endif // LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_STRUCTURALEXPANDER_H
