// How a parent gets back to the worker on which it began to wait.

#ifndef LAMFORK_RUNTIME_CORE_SCHEDULER_RETURNSLOT_H
#define LAMFORK_RUNTIME_CORE_SCHEDULER_RETURNSLOT_H

#include "Support/Machine.h"

namespace lamfork::runtime {

struct Fiber;

/// Takes one fiber from any thread, but only while its worker searches, and so
/// is certain to run it at once.
class alignas(CacheLineBytes) ReturnSlot {
public:
  void open() { slot.store(nullptr, std::memory_order_relaxed); }

  /// Gives the fiber that was put in, if any. The acquire pairs with `put`.
  Fiber *close() { return slot.exchange(closed(), std::memory_order_acquire); }

  bool isFull() const {
    Fiber *fiber = slot.load(std::memory_order_relaxed);
    return fiber && fiber != closed();
  }

  /// False if the slot is closed or full.
  bool put(Fiber &fiber) {
    Fiber *empty = nullptr;
    return slot.compare_exchange_strong(
        empty, &fiber, std::memory_order_release, std::memory_order_relaxed);
  }

private:
  /// An address that no fiber has.
  Fiber *closed() const {
    return reinterpret_cast<Fiber *>(const_cast<ReturnSlot *>(this));
  }

  std::atomic<Fiber *> slot = closed();
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_SCHEDULER_RETURNSLOT_H
