// What the passes that clear innermost loops of checks have in common.

#ifndef LAMFORK_LIB_BACKEND_PASSES_LOOPS_H
#define LAMFORK_LIB_BACKEND_PASSES_LOOPS_H

#include "llvm/IR/PassManager.h"

namespace llvm {
class BranchInst;
class Loop;
} // namespace llvm

namespace lamfork {

/// Which successor of `branch` is an error or is marked as rare, if either is.
std::optional<unsigned> getRareSuccessor(const llvm::BranchInst &branch);

/// The innermost loops that are small enough to copy, in LLVM's normal forms.
llvm::SmallVector<llvm::Loop *>
getCopyableLoops(llvm::Function &function,
                 llvm::FunctionAnalysisManager &analyses);

} // namespace lamfork

#endif // LAMFORK_LIB_BACKEND_PASSES_LOOPS_H
