// Lets generated code run on small stacks that grow on demand.

#ifndef LAMFORK_LIB_BACKEND_STACKCHECKS_H
#define LAMFORK_LIB_BACKEND_STACKCHECKS_H

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SmallVector.h"
#include "llvm/Support/Error.h"

namespace llvm {
class Function;
class Module;
} // namespace llvm

namespace lamfork {

/// Puts a guard in front of each function that could overflow a fiber's stack:
///
///   f.guard(args):
///     if (stack pointer - frames[f] >= lamfork_stack_limit) jump to f(args)
///     else return f(args), called on a larger stack segment
///
/// The check comes before the frame exists, so it is right for frames of any
/// size. Only the code generator knows those sizes, so the table of frames is
/// completed in the finished object file.
class StackChecks {
public:
  /// Inserts the guards. No optimisation may follow.
  StackChecks(llvm::Module &module, llvm::StringRef preludeDirectory);

  /// Notes the frame size that the code generator reports for `function`.
  void recordFrame(const llvm::Function &function, uint64_t bytes);

  /// Writes the recorded sizes into the module's object file.
  llvm::Error completeTable(llvm::MutableArrayRef<char> object) const;

private:
  llvm::DenseMap<const llvm::Function *, unsigned> tableIndices;
  /// The bytes of stack that each guarded function needs.
  llvm::SmallVector<uint64_t> table;
};

} // namespace lamfork

#endif // LAMFORK_LIB_BACKEND_STACKCHECKS_H
