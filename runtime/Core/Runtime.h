// One run of a program or of a library's calls, and all that its workers share.

#ifndef LAMFORK_RUNTIME_CORE_RUNTIME_H
#define LAMFORK_RUNTIME_CORE_RUNTIME_H

#include "Core/Observers/Observers.h"
#include "Core/Scheduler/FiberPool.h"
#include "Core/Scheduler/Monitor.h"
#include "Core/Scheduler/Scheduler.h"
#include "Core/Stacks/StackPool.h"
#include "Support/Settings.h"

#include <span>

namespace lamfork::runtime {

class Cluster;
struct Link;
struct Space;

/// What generated code provides; see Api.h.
struct Program {
  std::span<const char *const> locations;
  void (*init)(LamforkFiber *fiber);
  void (*main)(LamforkFiber *fiber, int64_t index);
  void (*fini)(LamforkFiber *fiber);
  std::span<const char *const> arguments;
};

/// The figures of LAMFORK_STATS.
struct Stats {
  uint64_t threads = 0;
  uint64_t messages = 0;
  uint64_t steals = 0;
  uint64_t switches = 0;
  /// The OS threads that stood in for stuck workers.
  uint64_t spares = 0;
};

/// A program has one. A library has one for each call that is running.
struct Runtime {
  Runtime(const Program &program, const Settings &settings,
          Cluster *cluster = nullptr);
  /// Waits for the workers to stop, and frees what is left of their fibers.
  ~Runtime();

  /// That of a program. Null before and after the run.
  static Runtime *get();

  /// Runs the program to its end, with the calling thread as the monitor.
  void run();

  /// Runs `entry` and all its threads, with the calling thread as a worker. If
  /// the scheduler was stopped meanwhile, the runtime is of no more use.
  void call(LamforkEntry entry);

  /// Stops the scheduler, and waits for the end of its OS threads.
  void joinThreads();

  Stats stats() const;
  /// Writes the stats if the settings ask for them. Leaks can be counted only
  /// if the program `hasEnded`.
  void reportStats(bool hasEnded) const;

  /// The name of a declared location, or `thread`.
  const char *locationName(LamforkName name) const;

  int rank() const;

  const Program program;
  const Settings settings;
  const std::span<const char *const> locations;
  Cluster *const cluster;
  /// That of the thread which made it.
  Space &space;
  Observers observers;
  const bool isObserved;
  /// Whether every message must go through Mailbox.cpp, where it can be
  /// recorded, perturbed or stopped.
  const bool avoidsFastPaths;
  /// How many words a sender may be ahead.
  const uint64_t window;
  /// A parent with more children than this in its worker's queue yields.
  const int64_t longestQueue;

  Arena arena;
  FiberTable fibers;
  ThreadLimit threadLimit;
  StackSupply stackSupply;
  SharedPool freeLinks;
  std::atomic<Link *> lastLinkBatch = nullptr;
  Monitor monitor;
  Scheduler scheduler;

private:
  Fiber &prepareFounder(LamforkEntry entry);
  void runAsFounder(LamforkEntry entry);
  void freeRemains();
  void launchLocations();
  void checkForDeadlock() const;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_RUNTIME_H
