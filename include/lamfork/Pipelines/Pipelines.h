// The order of the MLIR passes. `lamfork build` and `lamfork-opt` share it.

#ifndef LAMFORK_PIPELINES_PIPELINES_H
#define LAMFORK_PIPELINES_PIPELINES_H

namespace mlir {
class OpPassManager;
} // namespace mlir

namespace lamfork::pipelines {

/// Whether the program's variables are kept for a debugger.
enum class Debugging { Off, Unoptimized, Optimized };

/// Adds the passes on `chor` that `lamfork build` runs above `-O0`.
void buildChorOptimizationPipeline(mlir::OpPassManager &passes,
                                   bool remarks = false);

/// Adds the passes from projected code to the LLVM dialect. A choreography is
/// projected first.
void buildNetToLLVMPipeline(mlir::OpPassManager &passes,
                            Debugging debugging = Debugging::Off,
                            bool remarks = false);

/// Names these on the command line, and `--lam-to-llvm-pipeline` too.
void registerPipelines();

} // namespace lamfork::pipelines

#endif // LAMFORK_PIPELINES_PIPELINES_H
