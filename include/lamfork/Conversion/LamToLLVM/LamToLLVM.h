// The conversion of flattened, counted lam code to the LLVM dialect.

#ifndef LAMFORK_CONVERSION_LAMTOLLVM_LAMTOLLVM_H
#define LAMFORK_CONVERSION_LAMTOLLVM_LAMTOLLVM_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/Pass/Pass.h"

namespace mlir {
class RewritePatternSet;
} // namespace mlir

namespace lamfork {

class ModuleLowering;

#define GEN_PASS_DECL
#define GEN_PASS_REGISTRATION
#include "lamfork/Conversion/LamToLLVM/Passes.h.inc"

/// Functions that are not public get this prefix, so that none of them stands
/// in for a C function of the same name.
inline constexpr llvm::StringLiteral privateSymbolPrefix = "lfk.";

/// Converts a module that has been flattened and counted. Ops of
/// other dialects than lam and the upstream ones need `addPatterns`.
mlir::LogicalResult convertLamToLLVM(
    mlir::ModuleOp module,
    llvm::function_ref<void(ModuleLowering &, mlir::RewritePatternSet &)>
        addPatterns = {});

} // namespace lamfork

#endif // LAMFORK_CONVERSION_LAMTOLLVM_LAMTOLLVM_H
