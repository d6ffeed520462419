// Removes from a projection what its location has no use for.

#ifndef LAMFORK_LIB_CONVERSION_CHORTONET_PRUNING_H
#define LAMFORK_LIB_CONVERSION_CHORTONET_PRUNING_H

#include "mlir/IR/Region.h"

namespace lamfork::epp {

/// Erases the unused ops that are no steps, and the unused results of branches.
/// A loop stays, as it may never end. Says whether a step or a loop is left.
bool prune(mlir::Region &region);

} // namespace lamfork::epp

#endif // LAMFORK_LIB_CONVERSION_CHORTONET_PRUNING_H
