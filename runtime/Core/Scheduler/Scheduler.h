// The pool of workers, and which of them sleep.
//
// A *fiber* is a running location. A *worker* is an OS thread that runs fibers.
// There are LAMFORK_WORKERS *regular* ones, started when first needed, which
// *search* the others for work when they have none, and then sleep. A *spare*
// only runs what the *monitor* (the main thread) hands it.
//
// A runnable fiber is still in the channel that a running fiber last sent on,
// in a worker's *next* slot (it was just woken), return slot or run queue,
// among the due sleepers, or in the backlog. Whoever adds one wakes a worker
// only if none is searching; a searcher that finds work wakes another if it
// sees more. As in Go, that keeps a burst of work from waking everyone.
//
// Unlike in Go, these wake-ups are hints, sent without a fence. A missed one
// costs at most one tick of the monitor, which looks at all queues. So only the
// monitor's own sleep must be exact: it stops ticking only while no worker runs
// a fiber, and whoever changes that rouses it. test/Runtime/Model checks this.

#ifndef LAMFORK_RUNTIME_CORE_SCHEDULER_SCHEDULER_H
#define LAMFORK_RUNTIME_CORE_SCHEDULER_SCHEDULER_H

#include "Core/Scheduler/Backlog.h"
#include "Core/Scheduler/DueSleepers.h"

#include <memory>
#include <span>

namespace lamfork::runtime {

struct Runtime;

class Scheduler {
public:
  explicit Scheduler(Runtime &runtime);

  /// Makes each worker give up its fibers and end, at its next message, fork or
  /// switch. Any thread may call it, on its own stack.
  void stop();

  /// The last fiber of a library's call may have ended.
  void wakeCallerIfDone();

  /// Regular workers come first. Any thread may call it.
  std::span<const std::unique_ptr<Worker>> workers() const {
    // The acquire pairs with the release in findSpare.
    return {slots.data(), workerCount.load(std::memory_order_acquire)};
  }

  /// Regular workers with nothing to do. A hint.
  int idleWorkers() const {
    return asleep.load(std::memory_order_relaxed) +
           searching.load(std::memory_order_relaxed);
  }

  /// A fiber was queued: wakes a worker, unless one is already searching.
  void offerWork() {
    if (asleep.load(std::memory_order_relaxed) != 0 &&
        searching.load(std::memory_order_relaxed) == 0)
      wakeSearcher();
  }

  /// A fiber has a message. If its waker is about to wait, as in a
  /// conversation, no other worker is needed; so once one has been woken in
  /// vain, such offers are ignored until the monitor's next tick.
  void offerHandOver() {
    if (!ignoreHandOvers.load(std::memory_order_relaxed))
      offerWork();
  }
  void setIgnoreHandOvers(bool ignore) {
    if (ignoreHandOvers.load(std::memory_order_relaxed) != ignore)
      ignoreHandOvers.store(ignore, std::memory_order_relaxed);
  }

  /// Whether a runnable fiber belongs to no worker.
  bool hasSharedWork() const {
    return !backlog.isEmpty() || !sleepers.isEmpty();
  }

  /// Whether that is so, or any run queue seems to hold a fiber.
  bool seesQueuedWork() const;

  /// Returns a sleeping spare, or null if there are too many. Monitor only.
  Worker *findSpare();

  Backlog backlog;
  DueSleepers sleepers;
  /// Held while an OS thread starts, and while `stopping` is set.
  std::mutex startMutex;

  // These counts are sequentially consistent where no order is given.

  /// The regular workers that sleep or have not started.
  alignas(CacheLineBytes) std::atomic<int> asleep;
  std::atomic<int> searching = 0;
  std::atomic<bool> stopping = false;
  /// All workers that do not sleep. A waker counts a worker in before it wakes,
  /// so zero means that nothing can happen until the monitor acts.
  std::atomic<int> awake = 0;
  /// Those of them that are in a blocking system call.
  std::atomic<int> blocked = 0;
  /// In a library, the fibers of the running call that have not ended.
  std::atomic<int64_t> liveFibers = 0;

private:
  void wakeSearcher();

  std::atomic<bool> ignoreHandOvers = false;
  Runtime &runtime;
  std::vector<std::unique_ptr<Worker>> slots;
  std::atomic<size_t> workerCount;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_SCHEDULER_SCHEDULER_H
