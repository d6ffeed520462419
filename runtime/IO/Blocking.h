// System calls that may block.

#ifndef LAMFORK_RUNTIME_IO_BLOCKING_H
#define LAMFORK_RUNTIME_IO_BLOCKING_H

#include "Context/WorkerStack.h"
#include "Core/Scheduler/Worker.h"
#include "lamfork/Runtime/SystemIO.h"

namespace lamfork::runtime {

/// Runs `body` on the worker's stack. If it takes long, the monitor gives the
/// worker's other fibers to a spare.
template <typename Body>
void whileBlocking(LamforkFiber *fiber, Body body) {
  Worker &worker = *Fiber::from(fiber).worker;
  onWorkerStack([&] {
    worker.beginBlocking();
    body();
    worker.endBlocking();
  });
}

/// Runs `access` while blocking, makes `text` of its outcome, and says whether
/// it succeeded.
template <typename Access>
bool giveOutcome(LamforkFiber *fiber, LamforkString *text, Access access) {
  bool succeeded = false;
  whileBlocking(fiber, [&] {
    io::Outcome outcome = access();
    succeeded = outcome.succeeded;
    lamfork_string_new(fiber, outcome.text.data(), outcome.text.size(), text);
  });
  return succeeded;
}

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_IO_BLOCKING_H
