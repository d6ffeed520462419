// Clears innermost loops of bounds checks and of tests for uniqueness.

#ifndef LAMFORK_LIB_BACKEND_FASTLOOPS_H
#define LAMFORK_LIB_BACKEND_FASTLOOPS_H

#include "llvm/IR/PassManager.h"

namespace llvm {
class BranchInst;
class Loop;
} // namespace llvm

namespace lamfork {

/// Moves the rare calls of a loop, such as the copy before an update, into an
/// outer loop. What is left calls nothing, so LLVM can keep its loads outside.
struct SplitRarePathsPass : llvm::PassInfoMixin<SplitRarePathsPass> {
  llvm::PreservedAnalyses run(llvm::Function &function,
                              llvm::FunctionAnalysisManager &analyses);
};

/// Gives a loop a twin without the checks that can be made before it for all
/// rounds at once. If one of them would fail, the original runs, and so reports
/// the error in the right round.
struct HoistChecksPass : llvm::PassInfoMixin<HoistChecksPass> {
  llvm::PreservedAnalyses run(llvm::Function &function,
                              llvm::FunctionAnalysisManager &analyses);
};

/// Which successor of `branch` is an error or is marked as rare, if either is.
std::optional<unsigned> getRareSuccessor(const llvm::BranchInst &branch);

/// The innermost loops that are small enough to copy, in LLVM's normal forms.
llvm::SmallVector<llvm::Loop *>
getCopyableLoops(llvm::Function &function,
                 llvm::FunctionAnalysisManager &analyses);

} // namespace lamfork

#endif // LAMFORK_LIB_BACKEND_FASTLOOPS_H
