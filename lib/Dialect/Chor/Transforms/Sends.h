// What the passes that change sends share.

#ifndef LAMFORK_LIB_DIALECT_CHOR_TRANSFORMS_SENDS_H
#define LAMFORK_LIB_DIALECT_CHOR_TRANSFORMS_SENDS_H

#include "lamfork/Dialect/Chor/IR/ChorOps.h"

namespace lamfork::chor {

/// The sends whose ends all know the branches around them, in the order in
/// which they are written. Changing another could change what merges.
llvm::SmallVector<SendOp> findChangeableSends(mlir::ModuleOp module);

/// Makes a send whose result is unused carry a unit.
void dropPayload(SendOp send);

/// Whether `op` is no step, and has no choreographic op inside.
bool isPlainValue(mlir::Operation *op);

/// Emits a remark at `op`, unless that is in the prelude.
void remarkAt(mlir::Operation *op, const llvm::Twine &message);

} // namespace lamfork::chor

#endif // LAMFORK_LIB_DIALECT_CHOR_TRANSFORMS_SENDS_H
