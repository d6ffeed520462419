// What MPI needs to know of a fiber.

#ifndef LAMFORK_RUNTIME_MPI_TRAVEL_H
#define LAMFORK_RUNTIME_MPI_TRAVEL_H

#include "Context/WorkerStack.h"
#include "Core/Scheduler/Fiber.h"

#include <array>
#include <thread>

namespace lamfork::runtime {

/// It is made on demand, and stays with the record.
struct Travel {
  enum class State : uint8_t {
    /// It runs on this rank, or will.
    Settled,
    /// It has not started and may move. Only its parent has sent to it.
    Offered,
    /// Offered, and in the hands of its parent or of the monitor.
    Busy,
    /// It runs on `rank`. This record forwards the messages to it.
    Moved,
  };

  /// Only the fiber, or whoever prepares it, may call this.
  static Travel &of(Fiber &fiber) {
    if (!fiber.travel)
      onWorkerStack([&] { fiber.travel = new Travel; });
    return *fiber.travel;
  }

  /// Changes Offered to `next`, waiting while it is Busy, and returns what it
  /// found. The acquire pairs with `leave`.
  State claim(State next) {
    while (true) {
      State found = state.load(std::memory_order_acquire);
      if (found == State::Busy)
        std::this_thread::yield();
      else if (found != State::Offered ||
               state.compare_exchange_weak(found, next,
                                           std::memory_order_acquire))
        return found;
    }
  }

  /// The release publishes the fields below, and the early messages.
  void leave(State next) { state.store(next, std::memory_order_release); }

  std::atomic<State> state = State::Settled;
  int rank = 0;
  const LamforkLayout *environment = nullptr;
  /// The layouts of its parent's messages so far, which would move with it.
  std::array<const LamforkLayout *, 32> earlyMessages;
  size_t earlyMessageCount = 0;

  // The rest belongs to the running fiber.

  /// For a thread that has moved here: the record's own name, and its parent.
  LamforkName recordName = names::Nobody;
  LamforkName remoteParent = names::Invalid;
  int parentsRank = 0;
  /// Whether MpiCluster::ownThreadCount has it.
  bool isCounted = false;
  /// Whether MpiCluster::ties has it.
  bool hasTies = false;
  /// Where it waits while a receiver has paused it.
  WaitSlot paused;
  std::atomic<uint64_t> resumeCount = 0;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_MPI_TRAVEL_H
