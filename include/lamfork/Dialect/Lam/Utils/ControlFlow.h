// Walking and tidying the blocks of a function.

#ifndef LAMFORK_DIALECT_LAM_UTILS_CONTROLFLOW_H
#define LAMFORK_DIALECT_LAM_UTILS_CONTROLFLOW_H

#include "mlir/IR/BuiltinOps.h"

namespace lamfork::lam {

/// The blocks that the entry reaches, each after those that dominate it.
llvm::SmallVector<mlir::Block *> getReversePostOrder(mlir::Region &region);

/// Erases unused ops that have no effect.
void eraseDeadOps(mlir::Region &region);

/// Whether any of `users` may run at or after `point`, while `value` is the
/// same. `point` itself counts as one if it can run again.
bool isUsedFrom(mlir::Operation *point, mlir::Value value,
                llvm::ArrayRef<mlir::Operation *> users);

/// What `argument` gets along one of the edges into its block.
mlir::Value getIncoming(mlir::BlockArgument argument, mlir::BlockOperand &edge);

/// Replaces each block argument that only ever gets one value with that value.
void forwardBlockArguments(mlir::Region &region);

/// Fails with an error unless all control flow in the module's functions is by
/// the branches of `cf`. Erases the blocks that cannot be reached.
mlir::LogicalResult requirePlainControlFlow(mlir::ModuleOp module);

/// Cuts the long blocks of `region` into chains of short ones. Splitting a
/// block moves all the ops after the cut, so a pass that splits at many ops
/// would otherwise take quadratic time.
void splitLongBlocks(mlir::Region &region);

} // namespace lamfork::lam

#endif // LAMFORK_DIALECT_LAM_UTILS_CONTROLFLOW_H
