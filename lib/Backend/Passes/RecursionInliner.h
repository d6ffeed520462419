// Inlines small recursive functions into themselves.

#ifndef LAMFORK_LIB_BACKEND_RECURSIONINLINER_H
#define LAMFORK_LIB_BACKEND_RECURSIONINLINER_H

#include "llvm/IR/PassManager.h"

namespace lamfork {

/// Unrolls recursion a few levels, which LLVM's inliner never does. Programs
/// without cut-offs spend their time in tiny recursive functions, where the
/// call, its stack check and the saving of registers cost more than the work.
class RecursionInlinerPass : public llvm::PassInfoMixin<RecursionInlinerPass> {
public:
  /// `cleanup` is run on each function that has changed.
  explicit RecursionInlinerPass(llvm::FunctionPassManager cleanup)
      : cleanup(std::move(cleanup)) {}

  llvm::PreservedAnalyses run(llvm::Module &module,
                              llvm::ModuleAnalysisManager &analyses);

private:
  llvm::FunctionPassManager cleanup;
};

} // namespace lamfork

#endif // LAMFORK_LIB_BACKEND_RECURSIONINLINER_H
