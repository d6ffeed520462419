// Passes and dialects from shared libraries, as `mlir-opt` loads them.

#ifndef LAMFORK_REGISTRATION_PLUGINS_H
#define LAMFORK_REGISTRATION_PLUGINS_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Error.h"

namespace mlir {
class MLIRContext;
class OpPassManager;
} // namespace mlir

namespace lamfork {

/// Registers the plugins' passes, and makes their dialects known to `context`.
llvm::Error loadPlugins(llvm::ArrayRef<std::string> passPlugins,
                        llvm::ArrayRef<std::string> dialectPlugins,
                        mlir::MLIRContext &context);

/// Adds a pipeline in MLIR's text form, with or without `builtin.module(...)`
/// around it. It may name the passes of plugins and of `lamfork-opt`.
llvm::Error addNamedPasses(llvm::StringRef pipeline,
                           mlir::OpPassManager &passes);

} // namespace lamfork

#endif // LAMFORK_REGISTRATION_PLUGINS_H
