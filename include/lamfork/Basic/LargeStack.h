// A stack on which the compiler can recurse over the deepest input that the
// limits allow.

#ifndef LAMFORK_BASIC_LARGESTACK_H
#define LAMFORK_BASIC_LARGESTACK_H

#include "llvm/ADT/STLFunctionalExtras.h"

namespace lamfork {

/// Runs `work` on a thread with a very large stack, and waits for it.
void runOnLargeStack(llvm::function_ref<void()> work);

} // namespace lamfork

#endif // LAMFORK_BASIC_LARGESTACK_H
