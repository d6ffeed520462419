// The fibers whose sleep is over.

#ifndef LAMFORK_RUNTIME_CORE_SCHEDULER_DUESLEEPERS_H
#define LAMFORK_RUNTIME_CORE_SCHEDULER_DUESLEEPERS_H

#include "Core/Scheduler/Fiber.h"

#include <mutex>

namespace lamfork::runtime {

/// They run before other fibers, and in the order of their deadlines.
class DueSleepers {
public:
  void push(Fiber &fiber) {
    std::lock_guard lock(mutex);
    fiber.next = nullptr;
    (oldest ? newest->next : oldest) = &fiber;
    newest = &fiber;
    ++size;
  }

  Fiber *pop() {
    if (isEmpty())
      return nullptr;
    std::lock_guard lock(mutex);
    if (!oldest)
      return nullptr;
    --size;
    taken.increment();
    return std::exchange(oldest, oldest->next);
  }

  bool isEmpty() const { return size == 0; }

  Counter taken;

private:
  std::mutex mutex;
  Fiber *oldest = nullptr;
  Fiber *newest = nullptr;
  /// Sequentially consistent, as that of the backlog.
  std::atomic<size_t> size = 0;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_SCHEDULER_DUESLEEPERS_H
