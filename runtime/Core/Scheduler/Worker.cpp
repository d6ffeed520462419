// A worker's thread: its loop, its search for work, and its sleep.

#include "Core/Scheduler/Worker.h"
#include "Context/Escape.h"
#include "Context/WorkerStack.h"
#include "Core/Cluster.h"
#include "Core/Runtime.h"
#include "Core/ThreadScope.h"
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
      stacks(runtime.stackSupply), forkPolicy(runtime.settings.workers),
      sleeping(!isCaller()), hasThread(isCaller()) {
  if (std::optional<uint64_t> seed = runtime.settings.chaosSeed) {
    std::seed_seq seeds = {*seed, *seed >> 32, uint64_t(index)};
    chaos.emplace(seeds);
  }
}

bool Worker::isSpare() const { return index >= runtime.settings.workers; }

bool Worker::isCaller() const {
  return index == 0 && runtime.settings.isLibrary;
}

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
    error = startThread();
    if (error != 0 && index == 0)
      failProgram("cannot start a worker: %s", std::strerror(error));
  });
  if (error != 0) {
    discharge();
    --runtime.scheduler.awake;
  }
  return error == 0;
}

int Worker::startThread() {
  std::lock_guard lock(runtime.scheduler.startMutex);
  if (runtime.scheduler.stopping)
    return ECANCELED;
  // The thread may be asleep again, and woken, before `start` returns.
  hasThread = true;
  auto run = [](void *worker) { static_cast<Worker *>(worker)->runThread(); };
  int error = thread.start(runtime.settings, run, this);
  if (error != 0)
    hasThread = false;
  return error;
}

void Worker::runThread() {
  ThreadScope scope(runtime.space);
  adoptThread();
  attempt([&] { runLoop(); });
}

void Worker::becomeCurrent(Worker *worker) {
  currentWorker = worker;
  ThreadStack::makeCurrent(worker ? &worker->threadStack : nullptr);
  lamfork_fork_hint.store(true, std::memory_order_relaxed);
}

void Worker::adoptThread() {
  threadStack.adopt();
  becomeCurrent(this);
  // The release publishes the new thread's variable to hintFork.
  forkHint.store(&lamfork_fork_hint, std::memory_order_release);
}

void Worker::runLoop() {
  for (;; sleep()) {
    escapeIfStopped();
    leaveCore(wakerCore);
    // Whoever wakes a regular worker has counted it as searching.
    for (Fiber *fiber = isSpare() ? findWork() : search(); fiber;
         fiber = findWork())
      runFromLoop(*fiber);
    runsSleepers.store(false, std::memory_order_relaxed);
  }
}

Fiber *Worker::findWork() {
  if (Fiber *fiber = takeOwn())
    return fiber;
  if (isSpare())
    return runsSleepers.load(std::memory_order_relaxed)
               ? runtime.scheduler.sleepers.pop()
               : nullptr;
  ++runtime.scheduler.searching;
  return search();
}

/// Ends the worker's time as a searcher if it finds a fiber.
Fiber *Worker::search() {
  Scheduler &scheduler = runtime.scheduler;
  Clock::time_point deadline =
      Clock::now() + (runtime.cluster ? ClusterSearchTime : SearchTime);
  sightings.assign(sightings.size(), {});
  Fiber *fiber = nullptr;
  returning.open();
  while (!returning.isFull() && !(fiber = searchOnce())) {
    bool othersRun = scheduler.awake > scheduler.searching + scheduler.blocked;
    // Work may also come from another rank, or with a library's next call.
    bool mayGetWork =
        isCaller() ? scheduler.liveFibers != 0
                   : othersRun || runtime.cluster || runtime.settings.isLibrary;
    if (!mayGetWork || Clock::now() > deadline) {
      bool wasWokenInVain = switches.get() == switchesWhenWoken;
      scheduler.setIgnoreHandOvers(othersRun && wasWokenInVain);
      break;
    }
    pauseSearch();
  }
  if (Fiber *parent = returning.close())
    ready(std::exchange(fiber, parent));
  if (!fiber)
    return nullptr;
  if (--scheduler.searching == 0 && scheduler.seesQueuedWork())
    scheduler.offerWork();
  return fiber;
}

Fiber *Worker::searchOnce() {
  if (Fiber *fiber = takeOwn())
    return fiber;
  if (Fiber *fiber = runtime.scheduler.sleepers.pop())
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
  } while (!hasNext() && !returning.isFull() && Clock::now() < end &&
           !(isCaller() && runtime.scheduler.liveFibers == 0));
}

void Worker::sleep() {
  Scheduler &scheduler = runtime.scheduler;
  discharge();
  if (!isSpare())
    ++scheduler.asleep;
  sleeping = true;
  if (!isSpare()) {
    --scheduler.searching;
    // Those who queued work while we searched counted on us.
    if (scheduler.hasSharedWork())
      scheduler.offerWork();
  }
  if (isCaller())
    scheduler.wakeCallerIfDone();
  // That is how a program ends. A library's monitor dozes off by itself.
  if (--scheduler.awake == 0 && !runtime.settings.isLibrary)
    runtime.monitor.wake();
  alarm.wait();
  switchesWhenWoken = switches.get();
  escapeIfStopped();
}

void Worker::beginBlocking() {
  escapeIfStopped();
  settle(running()->outbound());
  stacks.trim(*running()->segment);
  blockingEdges.increment();
  ++runtime.scheduler.blocked;
  // A caller does not rouse the monitor as it arrives.
  if (isCaller() && (hasWaitingFibers() || runtime.scheduler.hasSharedWork()))
    runtime.monitor.rouse();
}

void Worker::endBlocking() {
  --runtime.scheduler.blocked;
  blockingEdges.increment();
  if (!isCaller() || runtime.scheduler.liveFibers != 1)
    runtime.monitor.rouse();
}
