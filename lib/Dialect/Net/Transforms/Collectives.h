// Turns the collective ops into calls of the functions in Collectives.mlir.

#ifndef LAMFORK_LIB_DIALECT_NET_TRANSFORMS_COLLECTIVES_H
#define LAMFORK_LIB_DIALECT_NET_TRANSFORMS_COLLECTIVES_H

#include "mlir/IR/BuiltinOps.h"

namespace lamfork::net {

/// The functions that are added to the module have yet to be expanded.
mlir::LogicalResult expandCollectives(mlir::ModuleOp module);

} // namespace lamfork::net

#endif // LAMFORK_LIB_DIALECT_NET_TRANSFORMS_COLLECTIVES_H
