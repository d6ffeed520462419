// Running the runtime's own heavy code off the fiber's small stack.

#ifndef LAMFORK_RUNTIME_CONTEXT_WORKERSTACK_H
#define LAMFORK_RUNTIME_CONTEXT_WORKERSTACK_H

#include "lamfork/Runtime/Api.h"

namespace lamfork::runtime {

/// Runs `body` on the OS thread's own stack. Anything that may allocate or call
/// into libc needs this. The body must not switch fibers.
template <typename Body>
void onWorkerStack(Body body) {
  lamfork_call_c(
      nullptr, [](void *closure) { (*static_cast<Body *>(closure))(); }, &body);
}

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CONTEXT_WORKERSTACK_H
