// The passes that optimise a choreography.

#ifndef LAMFORK_DIALECT_CHOR_TRANSFORMS_PASSES_H
#define LAMFORK_DIALECT_CHOR_TRANSFORMS_PASSES_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/Pass/Pass.h"

namespace lamfork::chor {

#define GEN_PASS_DECL
#define GEN_PASS_REGISTRATION
#include "lamfork/Dialect/Chor/Transforms/Passes.h.inc"

} // namespace lamfork::chor

#endif // LAMFORK_DIALECT_CHOR_TRANSFORMS_PASSES_H
