// The ops of the `chor` dialect.

#ifndef LAMFORK_DIALECT_CHOR_IR_CHOROPS_H
#define LAMFORK_DIALECT_CHOR_IR_CHOROPS_H

#include "lamfork/Dialect/Chor/IR/ChorTypes.h"
#include "lamfork/Dialect/Lam/IR/LamTypes.h"
#include "mlir/Bytecode/BytecodeOpInterface.h"
#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/SymbolTable.h"
#include "mlir/Interfaces/CallInterfaces.h"
#include "mlir/Interfaces/ControlFlowInterfaces.h"
#include "mlir/Interfaces/FunctionInterfaces.h"
#include "mlir/Interfaces/InferTypeOpInterface.h"
#include "mlir/Interfaces/LoopLikeInterface.h"
#include "mlir/Interfaces/SideEffectInterfaces.h"

namespace lamfork::chor::detail {
/// Visits every string in the attributes of `op`, and every name in their sets
/// and types.
void forEachPossibleName(mlir::Operation *op, NameVisitor visit);
} // namespace lamfork::chor::detail

#include "lamfork/Dialect/Chor/IR/ChorInterfaces.h.inc"

#define GET_OP_CLASSES
#include "lamfork/Dialect/Chor/IR/ChorOps.h.inc"

namespace lamfork::chor {

/// The name of the choreography that every declared location runs.
inline constexpr llvm::StringLiteral mainName = "main";

/// The names in the module's `lam.locations`, in order.
llvm::SmallVector<mlir::StringAttr> getDeclaredLocations(mlir::ModuleOp module);

/// Calls `visit` on each location and set variable that `op` itself mentions,
/// in its attributes or in the types of its operands and results.
void forEachName(mlir::Operation *op, NameVisitor visit);

/// Visits the choreographic ops inside `root`, and `root` itself, in the order
/// in which they are written. Local code is left out.
mlir::WalkResult
walkBody(mlir::Operation *root,
         llvm::function_ref<mlir::WalkResult(BodyOpInterface)> visit);
void forEachBodyOp(mlir::Operation *root,
                   llvm::function_ref<void(BodyOpInterface)> visit);

/// The owners of all operands and results of `op`.
SetAttr getAllOwners(mlir::Operation *op);

/// The condition of a branch or loop, or null for any other op.
mlir::Value getCondition(mlir::Operation *op);

/// The fork around `op` that binds `thread`, or null.
ForkOp findFork(mlir::Operation *op, mlir::StringAttr thread);

/// Whether `name`, which is in scope at `op`, is sure to know which way every
/// branch around `op` went. Its part there is then never merged with another.
bool knowsBranchesAround(mlir::Operation *op, mlir::StringAttr name);
bool knowsBranchesAround(mlir::Operation *op, SetAttr names);

} // namespace lamfork::chor

#endif // LAMFORK_DIALECT_CHOR_IR_CHOROPS_H
