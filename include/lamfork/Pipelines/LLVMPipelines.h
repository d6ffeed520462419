// The order of the LLVM passes.

#ifndef LAMFORK_PIPELINES_LLVMPIPELINES_H
#define LAMFORK_PIPELINES_LLVMPIPELINES_H

#include "lamfork/Backend/Options.h"

namespace llvm {
class Module;
class TargetMachine;
} // namespace llvm

namespace lamfork::pipelines {

/// Optimises `module`, which has the runtime's fast paths, and instruments it
/// for the sanitizer.
void optimize(llvm::Module &module, llvm::TargetMachine &target,
              const BackendOptions &options);

/// Runs the passes that only `emitObject` may follow.
void prepareForCodeGeneration(llvm::Module &module, llvm::TargetMachine &target,
                              const BackendOptions &options);

} // namespace lamfork::pipelines

#endif // LAMFORK_PIPELINES_LLVMPIPELINES_H
