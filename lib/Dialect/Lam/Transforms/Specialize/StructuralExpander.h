// Expands the structural ops, one level of a type at a time.

#ifndef LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_SPECIALIZE_STRUCTURALEXPANDER_H
#define LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_SPECIALIZE_STRUCTURALEXPANDER_H

#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/SymbolTable.h"

namespace lamfork::lam {

class StructuralExpander {
public:
  explicit StructuralExpander(mlir::SymbolTable &symbols) : symbols(symbols) {}

  /// Replaces a structural op on a concrete type with ops in its place. They
  /// may call generic functions, or new ones that have more structural ops.
  mlir::LogicalResult expand(mlir::Operation *op);

private:
  mlir::FailureOr<mlir::Value>
  expandAggregate(mlir::ImplicitLocOpBuilder &builder, mlir::Operation *op,
                  mlir::Type type);

  mlir::SymbolTable &symbols;
  /// The function that stands for each op on each type.
  llvm::DenseMap<std::pair<mlir::StringAttr, mlir::Type>, mlir::func::FuncOp>
      functions;
};

} // namespace lamfork::lam

#endif // LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_SPECIALIZE_STRUCTURALEXPANDER_H
