// The monitor's ticks, and when it may stop them.

#include "Core/Scheduler/Monitor.h"
#include "Context/Escape.h"
#include "Context/WorkerStack.h"
#include "Core/Cluster.h"
#include "Core/Runtime.h"
#include "Core/Scheduler/Worker.h"
#include "Core/ThreadScope.h"
#include "Support/Failure.h"
#include "lamfork/Runtime/SystemIO.h"

#include <cstring>

using namespace lamfork::runtime;
using namespace std::chrono_literals;

/// The ticks slow down from the first to the second while no worker switches.
constexpr Clock::duration ShortestTick = 1ms;
constexpr Clock::duration LongestTick = 16ms;
constexpr Clock::duration TimeSlice = 4ms;
/// After this long without a switch, a declared location may be computing for
/// ever. Its threads then get a spare, as other locations may depend on them.
constexpr Clock::duration Patience = 500ms;
/// The spares that may run sleepers at once. They share the workers' cores.
constexpr int MostSparesForSleepers = 4;
/// If those all compute for this long, the sleepers are treated as other
/// fibers.
constexpr Clock::duration SleepersPatience = 50ms;

Monitor::Monitor(Runtime &runtime)
    : runtime(runtime), dozing(runtime.settings.isLibrary),
      hasThread(!runtime.settings.isLibrary) {}

void Monitor::wake() {
  if (!hasThread && !hasThread.exchange(true)) [[unlikely]]
    onWorkerStack([&] { startThread(); });
  alarm.post();
}

void Monitor::startThread() {
  auto run = [](void *self) {
    auto &monitor = *static_cast<Monitor *>(self);
    ThreadScope scope(monitor.runtime.space);
    attempt([&] { monitor.watch(); });
  };
  std::unique_lock lock(runtime.scheduler.startMutex);
  int error = runtime.scheduler.stopping
                  ? 0
                  : thread.start(runtime.settings, run, this);
  lock.unlock();
  if (error != 0)
    failProgram("cannot start a thread: %s", std::strerror(error));
}

void Monitor::addTimer(Clock::time_point deadline, Fiber &fiber) {
  // What may fail for lack of memory comes before the lock.
  decltype(timers) own = {{deadline, &fiber}};
  std::unique_lock lock(timerMutex);
  auto timer = timers.insert(own.extract(own.begin()));
  bool isFirst = timer == timers.begin();
  lock.unlock();
  if (isFirst)
    wake();
}

std::optional<Clock::time_point> Monitor::nextTimer() {
  std::lock_guard lock(timerMutex);
  if (timers.empty())
    return std::nullopt;
  return timers.begin()->first;
}

void Monitor::fireTimers(Clock::time_point now) {
  std::lock_guard lock(timerMutex);
  auto due = timers.upper_bound(now);
  if (runtime.scheduler.sleepers.isEmpty())
    sleepersMovedAt = now;
  for (auto timer = timers.begin(); timer != due; ++timer)
    runtime.scheduler.sleepers.push(*timer->second);
  timers.erase(timers.begin(), due);
}

/// Returns false if there are too many.
bool Monitor::giveSleepersASpare() {
  auto computesForSleepers = [](const auto &worker) {
    return worker->runsSleepers.load(std::memory_order_relaxed) &&
           !worker->isBlocked();
  };
  if (std::ranges::count_if(runtime.scheduler.workers(), computesForSleepers) >=
      MostSparesForSleepers)
    return false;
  Worker *spare = runtime.scheduler.findSpare();
  if (!spare)
    return false;
  spare->withdraw(Worker::EndSlice);
  spare->runsSleepers.store(true, std::memory_order_relaxed);
  return spare->wake();
}

/// A sleeper goes to an idle worker, or else to the first that switches. Fused
/// forks never switch, so after a time slice it gets a spare.
void Monitor::hurrySleepers(Clock::time_point now) {
  Scheduler &scheduler = runtime.scheduler;
  if (scheduler.sleepers.isEmpty())
    return;
  if (uint64_t taken = scheduler.sleepers.taken.get();
      std::exchange(sleepersTaken, taken) != taken)
    sleepersMovedAt = now;
  scheduler.offerWork();
  bool isStalled = now - sleepersMovedAt >= TimeSlice;
  if (scheduler.idleWorkers() != 0 && !isStalled)
    return;
  for (const auto &worker : scheduler.workers().first(runtime.settings.workers))
    worker->request(Worker::RunSleepers);
  if (!isStalled)
    return;
  if (giveSleepersASpare())
    sleepersMovedAt = now;
  else if (now - sleepersMovedAt >= SleepersPatience)
    while (Fiber *fiber = scheduler.sleepers.pop())
      scheduler.backlog.push(*fiber);
}

/// Returns false if some is left that nobody else is writing.
static bool flushOutput(const Runtime &runtime) {
  // A library leaves nothing in the buffer, which is its host's.
  if (runtime.settings.isLibrary)
    return true;
  bool isDone = false;
  if (std::error_code error = lamfork::io::flushOutputIfReady(isDone))
    failToWrite("output", error.value());
  return isDone;
}

/// Returns whether the worker has switched since the last tick.
bool Monitor::inspect(Worker &worker, Sighting &last, bool endsSlice) {
  Scheduler &scheduler = runtime.scheduler;
  bool hasSwitched = std::exchange(last.switches, worker.switches.get()) !=
                     worker.switches.get();
  uint64_t edges = worker.blockingEdges.get();
  bool staysBlocked =
      std::exchange(last.blockingEdges, edges) == edges && edges % 2 != 0;

  if (hasSwitched) {
    last.isStuck = false;
    last.switchedAt = Clock::now();
  } else if (Fiber *receiver = worker.takeReadyReceiver()) {
    scheduler.backlog.push(*receiver);
  }
  if (!worker.running())
    return hasSwitched;

  uint64_t decisions = worker.forkDecisions.get();
  if (std::exchange(last.forkDecisions, decisions) == decisions &&
      !hasSwitched && !worker.isBlocked())
    worker.forkPolicy.noteLongStretch(sinceLastTick);
  worker.hintFork();
  if (endsSlice && worker.request(Worker::EndSlice))
    last.isStuck = true;
  last.isStuck |= staysBlocked;
  if (!worker.hasWaitingFibers())
    return hasSwitched;
  if (scheduler.idleWorkers() != 0)
    scheduler.offerWork();
  else if (staysBlocked || (endsSlice && last.isStuck))
    worker.evict();
  return hasSwitched;
}

/// Returns whether any fibers of that root were waiting.
bool Monitor::giveToSpare(uint32_t root) {
  Fiber *waiting = runtime.scheduler.backlog.takeAll(root);
  if (!waiting)
    return false;
  // Until it wakes, the spare's queue is ours.
  Worker *spare = runtime.scheduler.findSpare();
  while (waiting) {
    Fiber &fiber = *std::exchange(waiting, waiting->next);
    if (spare)
      spare->queue.push(fiber);
    else
      runtime.scheduler.backlog.push(fiber);
  }
  if (spare) {
    spare->withdraw(Worker::EndSlice);
    spare->runningRoot.store(root, std::memory_order_relaxed);
    if (!spare->wake())
      spare->evict();
  }
  return true;
}

/// A spare stands in for a blocked worker. Otherwise it runs only a declared
/// location of which nothing is running, so that LAMFORK_WORKERS still caps one
/// location's threads.
void Monitor::summonSpares() {
  Scheduler &scheduler = runtime.scheduler;
  std::vector<bool> isRunning(scheduler.backlog.rootCount());
  int vacancies = runtime.settings.workers;
  bool allAreStuck = true;
  for (const auto &worker : scheduler.workers().first(sightings.size())) {
    bool isStuck = sightings[worker->index].isStuck;
    if (isStuck && worker->isBlocked())
      continue;
    if (!worker->running() && !worker->hasWaitingFibers()) {
      // A regular worker that has just run dry will look at the backlog.
      if (!worker->isSpare() && sightings[worker->index].switches != 0)
        return;
      continue;
    }
    --vacancies;
    allAreStuck &= isStuck || worker->isSpare();
    Fiber *fiber = worker->running();
    bool seemsEndless =
        isStuck && fiber && !names::isThread(fiber->name()) &&
        Clock::now() - sightings[worker->index].switchedAt > Patience;
    if (!seemsEndless)
      isRunning[worker->runningRoot.load(std::memory_order_relaxed)] = true;
  }
  for (uint32_t root = 0; root != isRunning.size(); ++root) {
    bool isStarved = allAreStuck && !isRunning[root];
    if ((isStarved || vacancies > 0) && giveToSpare(root))
      --vacancies;
  }
}

/// Returns whether any worker has switched since the last tick.
bool Monitor::tick(Clock::time_point now) {
  Scheduler &scheduler = runtime.scheduler;
  sinceLastTick = std::min(now - std::exchange(lastTick, now), 2 * LongestTick);
  fireTimers(now);
  hurrySleepers(now);
  if (runtime.cluster)
    runtime.cluster->pollFromMonitor();
  flushOutput(runtime);
  scheduler.setIgnoreHandOvers(false);

  bool endsSlice = runtime.locations.size() > 1 && now >= sliceEnd;
  if (endsSlice)
    sliceEnd = now + TimeSlice;
  bool anySwitched = false;
  auto workers = scheduler.workers();
  sightings.resize(workers.size());
  for (const auto &worker : workers)
    anySwitched |= inspect(*worker, sightings[worker->index], endsSlice);

  if (!scheduler.backlog.isEmpty()) {
    if (scheduler.idleWorkers() != 0)
      scheduler.offerWork();
    else
      summonSpares();
  }
  return anySwitched;
}

/// Whether every worker sleeps or is blocked, with no fiber waiting for one
/// and no output waiting to be written.
bool Monitor::hasNothingToWatch() {
  Scheduler &scheduler = runtime.scheduler;
  auto hasWaitingFibers = [](const auto &worker) {
    return worker->hasWaitingFibers();
  };
  return scheduler.awake == scheduler.blocked &&
         std::ranges::none_of(scheduler.workers(), hasWaitingFibers) &&
         !scheduler.hasSharedWork() && flushOutput(runtime);
}

void Monitor::waitForTick(Clock::duration interval) {
  dozing = true;
  Clock::time_point deadline = nextTimer().value_or(Clock::time_point::max());
  if (runtime.cluster)
    interval = runtime.cluster->pollInterval();
  if (runtime.cluster || !hasNothingToWatch()) {
    deadline = std::min(deadline, Clock::now() + interval);
    dozing = interval > ShortestTick;
  }
  alarm.waitUntil(deadline);
}

void Monitor::watch() {
  Scheduler &scheduler = runtime.scheduler;
  Clock::duration interval = ShortestTick;
  while (!scheduler.stopping) {
    bool wasRoused = !dozing.exchange(false) && interval > ShortestTick;
    bool anySwitched = tick(Clock::now());
    interval = anySwitched || wasRoused || !scheduler.sleepers.isEmpty()
                   ? ShortestTick
                   : std::min(2 * interval, LongestTick);

    // Once no worker is awake, only this thread can add to the other two.
    bool isQuiet = !runtime.settings.isLibrary && scheduler.awake == 0 &&
                   !scheduler.hasSharedWork() && !nextTimer();
    if (isQuiet && (!runtime.cluster || runtime.cluster->agreesToEnd()))
      return;
    waitForTick(interval);
  }
}
