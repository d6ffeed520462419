// Turns the obstacles to a projection into errors that users can act on.

#ifndef LAMFORK_LIB_CONVERSION_CHORTONET_ERRORS_H
#define LAMFORK_LIB_CONVERSION_CHORTONET_ERRORS_H

#include "Projection.h"

namespace lamfork::epp {

/// Emits one error for each op, however many locations stumble over it.
void emitErrors(llvm::ArrayRef<Obstacle> obstacles);

} // namespace lamfork::epp

#endif // LAMFORK_LIB_CONVERSION_CHORTONET_ERRORS_H
