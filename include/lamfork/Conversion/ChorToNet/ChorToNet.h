// Endpoint projection: from the `chor` dialect to the `net` dialect.

#ifndef LAMFORK_CONVERSION_CHORTONET_CHORTONET_H
#define LAMFORK_CONVERSION_CHORTONET_CHORTONET_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/Pass/Pass.h"

namespace lamfork {

#define GEN_PASS_DECL
#define GEN_PASS_REGISTRATION
#include "lamfork/Conversion/ChorToNet/Passes.h.inc"

} // namespace lamfork

#endif // LAMFORK_CONVERSION_CHORTONET_CHORTONET_H
