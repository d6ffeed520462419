// One worker's runnable fibers.

#ifndef LAMFORK_RUNTIME_CORE_SCHEDULER_RUNQUEUE_H
#define LAMFORK_RUNTIME_CORE_SCHEDULER_RUNQUEUE_H

#include "Support/Machine.h"

#include <algorithm>
#include <memory>
#include <vector>

namespace lamfork::runtime {

struct Fiber;

/// The work-stealing deque of Chase and Lev, with the C11 memory orders of Lê,
/// Pop, Cohen and Zappa Nardelli. The owner works at the bottom, newest first,
/// which keeps a divide-and-conquer job depth first. Thieves take the oldest,
/// which is the largest.
class RunQueue {
public:
  RunQueue() { grow(); }

  /// Only the owner may push.
  void push(Fiber &fiber) {
    int64_t end = bottom.load(std::memory_order_relaxed);
    // The acquire pairs with a thief's exchange: it has read the cell that is
    // overwritten here.
    if (end - top.load(std::memory_order_acquire) > mask) [[unlikely]]
      grow();
    cells[end & mask].store(&fiber, std::memory_order_relaxed);
    // Every store of `bottom` releases the cells and fibers below it to steal.
    bottom.store(end + 1, std::memory_order_release);
  }

  /// Only the owner may pop.
  Fiber *pop() {
    int64_t last = bottom.load(std::memory_order_relaxed) - 1;
    // `top` only grows, so a stale one cannot hide a fiber.
    if (last < top.load(std::memory_order_relaxed))
      return nullptr;
    // Sequentially consistent, as in steal: either a thief sees this claim, or
    // we see the thief's.
    bottom.store(last, std::memory_order_seq_cst);
    int64_t first = top.load(std::memory_order_seq_cst);
    Fiber *fiber = cells[last & mask].load(std::memory_order_relaxed);
    if (first < last)
      return fiber;
    if (first > last || !top.compare_exchange_strong(first, first + 1))
      fiber = nullptr;
    bottom.store(last + 1, std::memory_order_release);
    return fiber;
  }

  /// Any thread may steal. Null if it is empty, or another was faster.
  Fiber *steal() {
    int64_t first = top.load(std::memory_order_seq_cst);
    if (first >= bottom.load(std::memory_order_seq_cst))
      return nullptr;
    // The acquire pairs with the release in grow.
    Buffer &current = *buffer.load(std::memory_order_acquire);
    Fiber *fiber =
        current[first & (current.size() - 1)].load(std::memory_order_relaxed);
    return top.compare_exchange_strong(first, first + 1) ? fiber : nullptr;
  }

  // These are hints for any thread, and order nothing.

  int64_t size() const {
    return std::max<int64_t>(
        bottom.load(std::memory_order_relaxed) - takenFromTop(), 0);
  }
  /// Changes whenever the oldest fiber leaves.
  int64_t takenFromTop() const { return top.load(std::memory_order_relaxed); }

private:
  using Buffer = std::vector<std::atomic<Fiber *>>;

  void grow();

  std::atomic<int64_t> top = 0;
  std::atomic<int64_t> bottom = 0;
  std::atomic<Buffer *> buffer = nullptr;
  /// The owner's short cut to `buffer`.
  std::atomic<Fiber *> *cells = nullptr;
  int64_t mask = 0;
  /// Outgrown buffers are kept, as a thief may still be reading one.
  std::vector<std::unique_ptr<Buffer>> buffers;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_SCHEDULER_RUNQUEUE_H
