// Finds the code that may run often. The rest runs a number of times that the
// program's text bounds, so its speed matters less than the time to compile it.

#ifndef LAMFORK_LIB_BACKEND_PASSES_REPETITION_H
#define LAMFORK_LIB_BACKEND_PASSES_REPETITION_H

#include "llvm/ADT/MapVector.h"

namespace llvm {
class CallBase;
class CallGraph;
class Function;
} // namespace llvm

namespace lamfork {

struct Repetition {
  /// A direct call of a function that the module defines.
  struct Call {
    llvm::CallBase *instruction;
    llvm::Function *callee;
    bool isInLoop;
  };

  llvm::SmallVector<Call> calls;
  bool hasLoop = false;
  /// Whether a loop or a recursion leads here by direct calls.
  bool repeats = false;
  /// Whether code outside the module or a call through a pointer leads here.
  bool hasUnknownCallers = false;
};

/// Lists the module's definitions, callees before their callers.
llvm::MapVector<llvm::Function *, Repetition>
findRepetition(llvm::CallGraph &graph);

} // namespace lamfork

#endif // LAMFORK_LIB_BACKEND_PASSES_REPETITION_H
