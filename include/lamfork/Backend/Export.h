// Translates the LLVM dialect to LLVM IR.

#ifndef LAMFORK_BACKEND_EXPORT_H
#define LAMFORK_BACKEND_EXPORT_H

#include <memory>

namespace llvm {
class LLVMContext;
class Module;
} // namespace llvm

namespace mlir {
class ModuleOp;
} // namespace mlir

namespace lamfork {

/// Returns `module` as LLVM IR, or null after a diagnostic.
std::unique_ptr<llvm::Module> exportToLLVMIR(mlir::ModuleOp module,
                                             llvm::LLVMContext &context);

} // namespace lamfork

#endif // LAMFORK_BACKEND_EXPORT_H
