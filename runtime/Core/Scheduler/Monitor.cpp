// The monitor's ticks, and when it may stop them.

#include "Core/Scheduler/Monitor.h"
#include "Core/Cluster.h"
#include "Core/Runtime.h"
#include "Core/Scheduler/Worker.h"

using namespace lamfork::runtime;
using namespace std::chrono_literals;

/// The ticks slow down from the first to the second while no worker switches.
constexpr Clock::duration ShortestTick = 1ms;
constexpr Clock::duration LongestTick = 16ms;
constexpr Clock::duration TimeSlice = 4ms;
/// After this long without a switch, a declared location may be computing for
/// ever. Its threads then get a spare, as other locations may depend on them.
constexpr Clock::duration Patience = 500ms;

void Monitor::addTimer(Clock::time_point deadline, Fiber &fiber) {
  std::lock_guard lock(timerMutex);
  auto timer = timers.emplace(deadline, &fiber);
  if (timer == timers.begin())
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
  // Latest first, since the backlog gives the newest first.
  auto due = timers.upper_bound(now);
  for (auto timer = due; timer != timers.begin();)
    runtime.scheduler.backlog.push(*(--timer)->second);
  timers.erase(timers.begin(), due);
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

  worker.hintFork();
  if (endsSlice && worker.sliceEnded.exchange(true, std::memory_order_relaxed))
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
    spare->sliceEnded.store(false, std::memory_order_relaxed);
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
  fireTimers(now);
  if (runtime.cluster)
    runtime.cluster->pollFromMonitor();
  runtime.program.flushOutput();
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
         scheduler.backlog.isEmpty() && runtime.program.flushOutput();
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
  while (true) {
    bool wasRoused = !dozing.exchange(false) && interval > ShortestTick;
    bool anySwitched = tick(Clock::now());
    interval = anySwitched || wasRoused ? ShortestTick
                                        : std::min(2 * interval, LongestTick);

    // Once no worker is awake, only this thread can add to the other two.
    bool isQuiet =
        scheduler.awake == 0 && scheduler.backlog.isEmpty() && !nextTimer();
    if (isQuiet && (!runtime.cluster || runtime.cluster->agreesToEnd()))
      return;
    waitForTick(interval);
  }
}
