// Writes the functions that compare, hash and format one aggregate type.

#ifndef LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_SPECIALIZE_STRUCTURALBODIES_H
#define LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_SPECIALIZE_STRUCTURALBODIES_H

#include "mlir/Dialect/Func/IR/FuncOps.h"

namespace lamfork::lam {

/// A tuple, an array, a set, a struct or an enum.
struct Aggregate {
  mlir::Type type;
  /// Of a struct or an enum.
  mlir::Operation *declaration = nullptr;
  /// The fields of each variant. A tuple or a struct has one.
  llvm::SmallVector<mlir::TupleType> variants;
};

/// Whether `op` compares in the order that has a place for NaN.
bool isTotal(mlir::Operation *op);

/// A word of which every bit depends on every bit of `word`.
mlir::Value mixBits(mlir::ImplicitLocOpBuilder &builder, mlir::Value word);

/// Fills in `function`, which has the operands and the result of the structural
/// `op`. It applies the same op to each part.
void buildStructuralBody(mlir::func::FuncOp function, mlir::Operation *op,
                         const Aggregate &aggregate);

} // namespace lamfork::lam

#endif // LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_SPECIALIZE_STRUCTURALBODIES_H
