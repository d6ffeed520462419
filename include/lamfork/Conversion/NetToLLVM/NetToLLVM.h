// From the `net` dialect to the LLVM dialect.

#ifndef LAMFORK_CONVERSION_NETTOLLVM_NETTOLLVM_H
#define LAMFORK_CONVERSION_NETTOLLVM_NETTOLLVM_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/Pass/Pass.h"

namespace lamfork {

#define GEN_PASS_DECL
#define GEN_PASS_REGISTRATION
#include "lamfork/Conversion/NetToLLVM/Passes.h.inc"

} // namespace lamfork

#endif // LAMFORK_CONVERSION_NETTOLLVM_NETTOLLVM_H
