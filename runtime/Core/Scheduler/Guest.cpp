// What a library adds to the scheduler. The thread of the host that makes a
// call is the first worker until the call ends, and a failure stops only that
// call.

#include "Context/Escape.h"
#include "Core/Runtime.h"
#include "Core/Scheduler/Worker.h"

#include <thread>

using namespace lamfork::runtime;

/// The workers that are awake, but for the callers, over all calls. So calls at
/// the same time share the cores. It orders nothing.
static std::atomic<unsigned> helpers = 0;

bool Worker::enlist() {
  if (!runtime.settings.isLibrary || isCaller())
    return true;
  isEnlisted = helpers.fetch_add(1, std::memory_order_relaxed) + 1 <
               runtime.settings.workers;
  if (!isEnlisted)
    helpers.fetch_sub(1, std::memory_order_relaxed);
  return isEnlisted;
}

void Worker::discharge() {
  if (std::exchange(isEnlisted, false))
    helpers.fetch_sub(1, std::memory_order_relaxed);
}

void Worker::forgetHelpers() { helpers = 0; }

void Worker::serveCall(Fiber &first) {
  Scheduler &scheduler = runtime.scheduler;
  // A C function that one call has reached may be making this one.
  Worker *outer = current();
  adoptThread();
  ++scheduler.awake;
  scheduler.liveFibers.store(1, std::memory_order_relaxed);
  attempt([&] {
    for (Fiber *fiber = &first; fiber; fiber = findWorkOfCall())
      runFromLoop(*fiber);
  });
  --scheduler.awake;

  // The host may end this thread, and its variables with it.
  forkHint = nullptr;
  while (hinters != 0)
    std::this_thread::yield();
  becomeCurrent(outer);
}

/// Null once the call is over.
Fiber *Worker::findWorkOfCall() {
  Scheduler &scheduler = runtime.scheduler;
  if (scheduler.liveFibers == 0)
    return nullptr;
  if (Fiber *fiber = takeOwn())
    return fiber;
  for (++scheduler.searching; scheduler.liveFibers != 0; sleep()) {
    if (Fiber *fiber = search())
      return fiber;
    if (scheduler.liveFibers == 0)
      break;
  }
  --scheduler.searching;
  return nullptr;
}

void Scheduler::wakeCallerIfDone() {
  // Sequentially consistent: either the last fiber's worker sees the caller
  // asleep, or the caller sees the count before it waits.
  if (liveFibers != 0 || !slots[0]->claimSleeper())
    return;
  --asleep;
  ++searching;
  slots[0]->wake();
}

void Scheduler::stop() {
  {
    // No thread starts after this.
    std::lock_guard lock(startMutex);
    stopping = true;
  }
  // It pairs with the fence in confirmFork.
  std::atomic_thread_fence(std::memory_order_seq_cst);
  for (const auto &worker : workers())
    worker->interrupt();
}

void Worker::interrupt() {
  request(Stop);
  hintFork();
  alarm.post();
}

void Worker::escapeIfStopped() const {
  if (runtime.scheduler.stopping) [[unlikely]]
    escape();
}
