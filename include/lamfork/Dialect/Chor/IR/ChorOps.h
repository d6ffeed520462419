// The ops of the `chor` dialect.

#ifndef LAMFORK_DIALECT_CHOR_IR_CHOROPS_H
#define LAMFORK_DIALECT_CHOR_IR_CHOROPS_H

#include "lamfork/Dialect/Chor/IR/ChorTypes.h"
#include "lamfork/Dialect/Lam/IR/LamTypes.h"
#include "mlir/Bytecode/BytecodeOpInterface.h"
#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/SymbolTable.h"
#include "mlir/Interfaces/InferTypeOpInterface.h"
#include "mlir/Interfaces/SideEffectInterfaces.h"

#define GET_OP_CLASSES
#include "lamfork/Dialect/Chor/IR/ChorOps.h.inc"

namespace lamfork::chor {

/// The name of the choreography that every declared location runs.
inline constexpr llvm::StringLiteral mainName = "main";

/// The names in the module's `lam.locations`, in order.
llvm::SmallVector<mlir::StringAttr> getDeclaredLocations(mlir::ModuleOp module);

/// Calls `visit` on each location and set variable that `op` itself mentions,
/// in its attributes or in the types of its operands and results.
void forEachName(mlir::Operation *op,
                 llvm::function_ref<void(mlir::StringAttr)> visit);

} // namespace lamfork::chor

#endif // LAMFORK_DIALECT_CHOR_IR_CHOROPS_H
