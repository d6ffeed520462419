// What a debugger reads: lines, functions, variables and their types.

#ifndef LAMFORK_BACKEND_DEBUG_DEBUGINFO_H
#define LAMFORK_BACKEND_DEBUG_DEBUGINFO_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/Pass/Pass.h"

namespace lamfork {

#define GEN_PASS_DECL
#define GEN_PASS_REGISTRATION
#include "lamfork/Backend/Debug/Passes.h.inc"

/// Turns the source locations and the marks in `module`, which is in the LLVM
/// dialect, into scopes and variables, and adds the printers for gdb.
void attachDebugInfo(mlir::ModuleOp module, bool optimized);

} // namespace lamfork

#endif // LAMFORK_BACKEND_DEBUG_DEBUGINFO_H
