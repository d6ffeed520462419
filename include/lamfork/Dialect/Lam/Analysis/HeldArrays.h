// Finds the arrays inside a type, which are what an update may have to copy.

#ifndef LAMFORK_DIALECT_LAM_ANALYSIS_HELDARRAYS_H
#define LAMFORK_DIALECT_LAM_ANALYSIS_HELDARRAYS_H

#include "mlir/IR/SymbolTable.h"

namespace lamfork::lam {

/// The array types among the `roots` and all that they hold, closures aside.
llvm::SmallVector<mlir::Type> getHeldArrays(mlir::TypeRange roots,
                                            mlir::SymbolTable &symbols);

} // namespace lamfork::lam

#endif // LAMFORK_DIALECT_LAM_ANALYSIS_HELDARRAYS_H
