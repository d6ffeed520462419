// When a fork that could be fused becomes a real thread.

#ifndef LAMFORK_RUNTIME_CORE_SCHEDULER_FORKPOLICY_H
#define LAMFORK_RUNTIME_CORE_SCHEDULER_FORKPOLICY_H

#include "Core/Scheduler/RunQueue.h"

extern "C" {
/// While this is clear, forks are fused without asking the policy. Anybody sets
/// it when the answer may have changed; only its own thread clears it. It
/// orders nothing, and the monitor repairs a lost update.
extern thread_local constinit std::atomic<bool> lamfork_fork_hint;

/// Asks the running worker's policy, and clears the hint if it says no.
[[gnu::cold]] bool lamfork_confirm_fork();
}

namespace lamfork::runtime {

/// Lazy task splitting, for one worker. It keeps one child in the queue for a
/// thief to find, and more while there is demand: for workers that are idle,
/// and for children that were stolen since it last had to run one itself. That
/// keeps a flat fan-out ahead of any number of workers.
///
/// Real forks also cost tokens, which accrue with time. That bounds their cost
/// where children are tiny or are waited for at once. But a fused fork cannot
/// be undone, and a long one looks like the tiny ones before it. So once a
/// worker has run out, long stretches with no fork earn what real forks would
/// cost in that time.
class ForkPolicy {
public:
  static constexpr int64_t MostSavedTokens = 4096;

  explicit ForkPolicy(unsigned workers) : mostQueued(32 + 4 * workers) {}

  bool isThereDemand(const RunQueue &queue, int64_t idleWorkers) const {
    int64_t stolen = queue.takenFromTop() - takenAtLastPop;
    int64_t wanted = 1 + ChildrenPerTaker * (idleWorkers + stolen);
    return queue.size() < std::min(wanted, mostQueued);
  }

  /// The owner took a fiber from its own queue.
  void notePop(const RunQueue &queue) { takenAtLastPop = queue.takenFromTop(); }

  bool takeToken(Clock::time_point now) {
    int64_t earned = (now - lastEarned) / TimePerToken;
    lastEarned += earned * TimePerToken;
    if (tokens < MostSavedTokens)
      tokens = std::min(tokens + earned, MostSavedTokens);
    if (bonus.load(std::memory_order_relaxed) != 0)
      tokens = std::min(tokens + bonus.exchange(0, std::memory_order_relaxed),
                        MostBonusTokens);
    if (tokens == 0) {
      hasRunOut.store(true, std::memory_order_relaxed);
      return false;
    }
    --tokens;
    return true;
  }

  /// The monitor has seen the worker compute for `time` without passing a fork.
  void noteLongStretch(Clock::duration time) {
    if (hasRunOut.load(std::memory_order_relaxed))
      bonus.fetch_add(time / TimePerFork, std::memory_order_relaxed);
  }

private:
  static constexpr int64_t ChildrenPerTaker = 4;
  /// About what a real fork costs, and some hundred times that.
  static constexpr Clock::duration TimePerFork = std::chrono::nanoseconds(200);
  static constexpr Clock::duration TimePerToken = std::chrono::microseconds(20);
  static constexpr int64_t MostBonusTokens = 64 * MostSavedTokens;

  int64_t mostQueued;
  int64_t tokens = MostSavedTokens;
  /// These two are shared with the monitor, and order nothing.
  std::atomic<int64_t> bonus = 0;
  std::atomic<bool> hasRunOut = false;
  Clock::time_point lastEarned;
  int64_t takenAtLastPop = 0;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_SCHEDULER_FORKPOLICY_H
