// The passes that take lam from values to counted references.

#ifndef LAMFORK_DIALECT_LAM_TRANSFORMS_PASSES_H
#define LAMFORK_DIALECT_LAM_TRANSFORMS_PASSES_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/Pass/Pass.h"

namespace lamfork::lam {

#define GEN_PASS_DECL
#define GEN_PASS_REGISTRATION
#include "lamfork/Dialect/Lam/Transforms/Passes.h.inc"

} // namespace lamfork::lam

#endif // LAMFORK_DIALECT_LAM_TRANSFORMS_PASSES_H
