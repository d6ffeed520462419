// A worker's thread: its loop, its search for work, and its sleep.

#include "Core/Scheduler/Worker.h"
#include "Context/WorkerStack.h"
#include "Core/Cluster.h"
#include "Core/Runtime.h"
#include "Support/Failure.h"

#include <cstring>
#include <sched.h>

using namespace lamfork::runtime;
using namespace std::chrono_literals;

/// The time between a searcher's looks. A fiber must sit through it to be taken
/// from a worker that has no other, since its owner is usually about to run it.
/// It is also what batches a stream between two cores.
constexpr Clock::duration SearchPause = 3us;
/// How long a worker searches before it sleeps: about what waking it costs.
constexpr Clock::duration SearchTime = 100us;
/// Another rank cannot wake a worker, so it must outlast a poll of the monitor.
constexpr Clock::duration ClusterSearchTime = 2ms;

static thread_local constinit Worker *currentWorker = nullptr;

Worker *Worker::current() { return currentWorker; }

LamforkFiber *lamfork_current_fiber() { return Worker::current()->running(); }

Worker::Worker(Runtime &runtime, unsigned index)
    : runtime(runtime), index(index),
      fibers(runtime.fibers, runtime.threadLimit), links(runtime.freeLinks),
      stacks(runtime.stackSupply), forkPolicy(runtime.settings.workers) {
  if (std::optional<uint64_t> seed = runtime.settings.chaosSeed) {
    std::seed_seq seeds = {*seed, *seed >> 32, uint64_t(index)};
    chaos.emplace(seeds);
  }
}

bool Worker::isSpare() const { return index >= runtime.settings.workers; }

bool Worker::wake() {
  ++runtime.scheduler.awake;
  runtime.monitor.rouse();
  wakerCore = current() && current() != this ? sched_getcpu() : -1;
  if (hasThread) {
    alarm.post();
    return true;
  }

  int error = 0;
  onWorkerStack([&] {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, StackBytes);
    auto run = [](void *worker) -> void * {
      static_cast<Worker *>(worker)->runLoop();
      return nullptr;
    };
    hasThread = true;
    error = pthread_create(&thread, &attributes, run, this);
    pthread_attr_destroy(&attributes);
    if (error != 0 && index == 0)
      failProgram("cannot start a worker: %s", std::strerror(error));
  });
  if (error == 0)
    return true;
  hasThread = false;
  --runtime.scheduler.awake;
  return false;
}

void Worker::join() {
  if (!hasThread)
    return;
  alarm.post();
  pthread_join(thread, nullptr);
}

void Worker::adoptThread() {
  currentWorker = this;
  threadStack.adopt();
  // The release publishes the new thread's variable to hintFork.
  forkHint.store(&lamfork_fork_hint, std::memory_order_release);
}

void Worker::runLoop() {
  adoptThread();
  Scheduler &scheduler = runtime.scheduler;
  for (; !scheduler.stopping; sleep()) {
    leaveCore(wakerCore);
    // Whoever wakes a regular worker has counted it as searching.
    Fiber *fiber = isSpare() ? takeOwn() : search();
    while (fiber) {
      runFromLoop(*fiber);
      fiber = takeOwn();
      if (!fiber && !isSpare()) {
        ++scheduler.searching;
        fiber = search();
      }
    }
  }
}

/// Ends the worker's time as a searcher if it finds a fiber.
Fiber *Worker::search() {
  Scheduler &scheduler = runtime.scheduler;
  Clock::time_point deadline =
      Clock::now() + (runtime.cluster ? ClusterSearchTime : SearchTime);
  sightings.assign(sightings.size(), {});
  Fiber *fiber = nullptr;
  while (!(fiber = searchOnce())) {
    bool othersRun = scheduler.awake > scheduler.searching + scheduler.blocked;
    if (!(othersRun || runtime.cluster) || Clock::now() > deadline) {
      scheduler.setIgnoreHandOvers(othersRun);
      return nullptr;
    }
    pauseSearch();
  }
  if (--scheduler.searching == 0 && scheduler.seesQueuedWork())
    scheduler.offerWork();
  return fiber;
}

Fiber *Worker::searchOnce() {
  if (Fiber *fiber = takeOwn())
    return fiber;
  if (Fiber *fiber = runtime.scheduler.backlog.pop())
    return fiber;
  auto workers = runtime.scheduler.workers();
  sightings.resize(workers.size());
  for (size_t step = 1; step != workers.size(); ++step) {
    size_t victim = (index + step) % workers.size();
    if (Fiber *fiber = stealFrom(*workers[victim], sightings[victim])) {
      steals.increment();
      runtime.scheduler.setIgnoreHandOvers(false);
      return fiber;
    }
  }
  return nullptr;
}

Fiber *Worker::stealFrom(Worker &victim, Sighting &last) {
  int64_t queued = victim.queue.size();
  Sighting now = {queued ? victim.queue.takenFromTop() : -1,
                  victim.switches.get()};
  Sighting before = std::exchange(last, now);
  Fiber *fiber = nullptr;
  if (queued > 1 || (queued == 1 && now.loneFiber == before.loneFiber))
    fiber = victim.queue.steal();
  if (!fiber && now.switches == before.switches) {
    fiber = victim.takeNext();
    if (!fiber)
      fiber = victim.takeReadyReceiver();
  }
  victim.hintFork();
  return fiber;
}

void Worker::pauseSearch() {
  // A reply from another rank may come sooner than the clock can be read.
  if (runtime.cluster)
    runtime.cluster->pollWhileIdle(*this);
  if (hasNext())
    return;
  Clock::time_point end = Clock::now() + SearchPause;
  do {
    if (runtime.cluster)
      runtime.cluster->pollWhileIdle(*this);
    else
      relax();
  } while (!hasNext() && Clock::now() < end);
}

void Worker::sleep() {
  Scheduler &scheduler = runtime.scheduler;
  if (!isSpare())
    ++scheduler.asleep;
  sleeping = true;
  if (!isSpare()) {
    --scheduler.searching;
    // Those who queued work while we searched counted on us.
    if (!scheduler.backlog.isEmpty())
      scheduler.offerWork();
  }
  if (--scheduler.awake == 0)
    runtime.monitor.wake();
  alarm.wait();
}

void Worker::beginBlocking() {
  settle(running()->outbound());
  blockingEdges.increment();
  ++runtime.scheduler.blocked;
}

void Worker::endBlocking() {
  --runtime.scheduler.blocked;
  blockingEdges.increment();
  runtime.monitor.rouse();
}
