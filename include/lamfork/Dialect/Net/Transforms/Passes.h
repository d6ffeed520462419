// The passes that prepare `net` code for its lowering.

#ifndef LAMFORK_DIALECT_NET_TRANSFORMS_PASSES_H
#define LAMFORK_DIALECT_NET_TRANSFORMS_PASSES_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/Pass/Pass.h"

namespace lamfork::net {

#define GEN_PASS_DECL
#define GEN_PASS_REGISTRATION
#include "lamfork/Dialect/Net/Transforms/Passes.h.inc"

} // namespace lamfork::net

#endif // LAMFORK_DIALECT_NET_TRANSFORMS_PASSES_H
