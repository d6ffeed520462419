// The `net` dialect and its ops.

#ifndef LAMFORK_DIALECT_NET_IR_NETOPS_H
#define LAMFORK_DIALECT_NET_IR_NETOPS_H

#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "mlir/Bytecode/BytecodeOpInterface.h"
#include "mlir/IR/Dialect.h"
#include "mlir/IR/OpImplementation.h"
#include "mlir/Interfaces/InferTypeOpInterface.h"
#include "mlir/Interfaces/SideEffectInterfaces.h"

#include "lamfork/Dialect/Net/IR/NetDialect.h.inc"

namespace lamfork::net {

/// The function that the runtime calls with each declared location's number.
inline constexpr llvm::StringLiteral entryName = "lamfork_main";

/// On a projected function, the names that denote the location that runs it.
inline constexpr llvm::StringLiteral rolesAttrName = "net.roles";

/// The nearest `net.fork` or `net.fork_group` around `op`, or null.
mlir::Operation *getEnclosingFork(mlir::Operation *op);

/// `!lam.fn<() -> tuple<>>`.
lam::FnType getTaskType(mlir::MLIRContext *context);

} // namespace lamfork::net

#define GET_OP_CLASSES
#include "lamfork/Dialect/Net/IR/NetOps.h.inc"

#endif // LAMFORK_DIALECT_NET_IR_NETOPS_H
