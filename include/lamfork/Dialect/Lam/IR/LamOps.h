// The ops of the lam dialect that work on whole values.

#ifndef LAMFORK_DIALECT_LAM_IR_LAMOPS_H
#define LAMFORK_DIALECT_LAM_IR_LAMOPS_H

#include "lamfork/Dialect/Lam/IR/LamTypes.h"
#include "mlir/Bytecode/BytecodeOpInterface.h"
#include "mlir/IR/Builders.h"
#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/OpImplementation.h"
#include "mlir/IR/SymbolTable.h"
#include "mlir/Interfaces/CallInterfaces.h"
#include "mlir/Interfaces/ControlFlowInterfaces.h"
#include "mlir/Interfaces/InferTypeOpInterface.h"
#include "mlir/Interfaces/SideEffectInterfaces.h"

#include "lamfork/Dialect/Lam/IR/LamEnums.h.inc"
#include "lamfork/Dialect/Lam/IR/LamInterfaces.h.inc"

#define GET_OP_CLASSES
#include "lamfork/Dialect/Lam/IR/LamOps.h.inc"

namespace lamfork::lam {

/// The names of a function's type parameters; empty if it is not generic.
mlir::ArrayAttr getTypeParams(mlir::Operation *function);

/// The payload of each variant of `type`, with its type arguments put in. A
/// struct has one, its fields. `declaration` is the op that `type` names; fails
/// if that is null, declares no type, or takes another number of arguments.
mlir::FailureOr<llvm::SmallVector<mlir::TupleType>>
getVariants(mlir::Operation *declaration, DataType type);

} // namespace lamfork::lam

#endif // LAMFORK_DIALECT_LAM_IR_LAMOPS_H
