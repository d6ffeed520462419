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
/// where children are tiny or are waited for at once.
class ForkPolicy {
public:
  explicit ForkPolicy(unsigned workers)
      : mostTokens(64 + 8 * workers), tokens(mostTokens) {}

  bool isThereDemand(const RunQueue &queue, int64_t idleWorkers) const {
    int64_t stolen = queue.takenFromTop() - takenAtLastPop;
    int64_t wanted = 1 + ChildrenPerTaker * (idleWorkers + stolen);
    return queue.size() < std::min(wanted, mostTokens / 2);
  }

  /// The owner took a fiber from its own queue.
  void notePop(const RunQueue &queue) { takenAtLastPop = queue.takenFromTop(); }

  bool takeToken(Clock::time_point now) {
    int64_t earned = (now - lastEarned) / TimePerToken;
    lastEarned += earned * TimePerToken;
    tokens = std::min(tokens + earned, mostTokens);
    if (tokens == 0)
      return false;
    --tokens;
    return true;
  }

private:
  static constexpr int64_t ChildrenPerTaker = 4;
  /// Some hundred times what a real fork costs.
  static constexpr Clock::duration TimePerToken = std::chrono::microseconds(20);

  int64_t mostTokens;
  int64_t tokens;
  Clock::time_point lastEarned;
  int64_t takenAtLastPop = 0;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_SCHEDULER_FORKPOLICY_H
