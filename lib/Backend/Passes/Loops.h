// What the passes that prepare innermost loops for the vectoriser share.

#ifndef LAMFORK_LIB_BACKEND_PASSES_LOOPS_H
#define LAMFORK_LIB_BACKEND_PASSES_LOOPS_H

#include "llvm/IR/PassManager.h"

namespace llvm {
class BasicBlock;
class BranchInst;
class Loop;
class Value;
} // namespace llvm

namespace lamfork {

/// Which successor of `branch` is an error or is marked as rare, if either is.
std::optional<unsigned> getRareSuccessor(const llvm::BranchInst &branch);

/// The innermost loops that are small enough to copy, in LLVM's normal forms.
llvm::SmallVector<llvm::Loop *>
getCopyableLoops(llvm::Function &function,
                 llvm::FunctionAnalysisManager &analyses);

struct LoopCopy {
  /// Nothing reaches it yet.
  llvm::BasicBlock *preheader;
  llvm::BasicBlock *latch;
};

/// Copies one of those loops as it is. Its blocks' names end in `name`.
LoopCopy copyLoop(llvm::Loop &loop, llvm::StringRef name);

/// Makes the loop's preheader go to `otherwise` unless `guard` is true.
void enterOnlyIf(llvm::Loop &loop, llvm::Value *guard,
                 llvm::BasicBlock *otherwise);

} // namespace lamfork

#endif // LAMFORK_LIB_BACKEND_PASSES_LOOPS_H
