// The runnable fibers that belong to no worker.

#ifndef LAMFORK_RUNTIME_CORE_SCHEDULER_BACKLOG_H
#define LAMFORK_RUNTIME_CORE_SCHEDULER_BACKLOG_H

#include "Core/Scheduler/Fiber.h"

#include <mutex>
#include <vector>

namespace lamfork::runtime {

/// Holds fibers that have yielded, slept, or been taken from a stuck worker.
/// Declared locations take turns. Among the fibers that descend from one, the
/// newest comes first, as in a run queue.
class Backlog {
public:
  explicit Backlog(size_t rootCount) : byRoot(rootCount) {}

  void push(Fiber &fiber) {
    std::lock_guard lock(mutex);
    fiber.next = std::exchange(byRoot[fiber.root], &fiber);
    ++size;
  }

  Fiber *pop() {
    if (isEmpty())
      return nullptr;
    std::lock_guard lock(mutex);
    for (size_t tries = byRoot.size(); tries != 0; --tries) {
      Fiber *&newest = byRoot[turn++ % byRoot.size()];
      if (newest) {
        --size;
        return std::exchange(newest, newest->next);
      }
    }
    return nullptr;
  }

  /// Takes all that descend from `root`, as a list with the oldest first.
  Fiber *takeAll(uint32_t root) {
    std::lock_guard lock(mutex);
    Fiber *oldest = nullptr;
    while (Fiber *fiber = byRoot[root]) {
      byRoot[root] = std::exchange(fiber->next, oldest);
      oldest = fiber;
      --size;
    }
    return oldest;
  }

  bool isEmpty() const { return size == 0; }
  size_t rootCount() const { return byRoot.size(); }

private:
  std::mutex mutex;
  std::vector<Fiber *> byRoot;
  size_t turn = 0;
  /// Sequentially consistent, against the count of searching workers: a worker
  /// that stops searching sees the push, or the pusher sees it gone.
  std::atomic<size_t> size = 0;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_SCHEDULER_BACKLOG_H
