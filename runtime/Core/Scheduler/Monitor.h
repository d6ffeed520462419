// The thread that watches over the workers. In a program it is the main thread.

#ifndef LAMFORK_RUNTIME_CORE_SCHEDULER_MONITOR_H
#define LAMFORK_RUNTIME_CORE_SCHEDULER_MONITOR_H

#include "Support/OsThread.h"
#include "Support/Semaphore.h"

#include <map>
#include <mutex>
#include <optional>
#include <vector>

namespace lamfork::runtime {

struct Fiber;
struct Runtime;
class Worker;

/// Ticks while any worker runs a fiber. Each tick it wakes sleepers whose time
/// has come, repairs missed wake-ups, writes out what was printed, and gives
/// the fibers behind a stuck worker to a spare. Generated loops never poll.
class Monitor {
public:
  explicit Monitor(Runtime &runtime);

  /// Returns when no fiber can run any more; in a library, when the scheduler
  /// stops.
  void watch();

  /// Makes it tick at once. In a library, the first call starts its thread.
  void wake();

  /// Waits for that thread, once the scheduler has stopped.
  void join() {
    alarm.post();
    thread.join();
  }

  /// Brings it back to its full rate. The caller has just changed a count of
  /// the scheduler; both that and `dozing` are sequentially consistent, so
  /// either the monitor sees the count or the caller sees it dozing.
  void rouse() {
    if (dozing && dozing.exchange(false))
      wake();
  }

  /// Schedules `fiber` at `deadline`. Needs the worker's stack.
  void addTimer(Clock::time_point deadline, Fiber &fiber);

private:
  /// What it saw of a worker at the last tick.
  struct Sighting {
    uint64_t switches = 0;
    Clock::time_point switchedAt;
    uint64_t blockingEdges = 0;
    uint64_t forkDecisions = 0;
    /// In one fiber for a whole time slice, or in one blocking call for a tick.
    bool isStuck = false;
  };

  bool tick(Clock::time_point now);
  bool inspect(Worker &worker, Sighting &last, bool endsSlice);
  void summonSpares();
  void hurrySleepers(Clock::time_point now);
  bool giveSleepersASpare();
  void startThread();
  bool giveToSpare(uint32_t root);
  void fireTimers(Clock::time_point now);
  std::optional<Clock::time_point> nextTimer();
  bool hasNothingToWatch();
  void waitForTick(Clock::duration interval);

  Runtime &runtime;
  Semaphore alarm;
  std::atomic<bool> dozing;
  std::atomic<bool> hasThread;
  OsThread thread;
  Clock::duration sinceLastTick = {};
  Clock::time_point lastTick;
  /// When the due sleepers were last seen to be none or to move, and how many
  /// had by then.
  Clock::time_point sleepersMovedAt;
  uint64_t sleepersTaken = 0;

  std::vector<Sighting> sightings;
  Clock::time_point sliceEnd;
  std::mutex timerMutex;
  std::multimap<Clock::time_point, Fiber *> timers;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_SCHEDULER_MONITOR_H
