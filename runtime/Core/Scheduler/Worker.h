// An OS thread that runs fibers. Scheduler.h explains the whole.

#ifndef LAMFORK_RUNTIME_CORE_SCHEDULER_WORKER_H
#define LAMFORK_RUNTIME_CORE_SCHEDULER_WORKER_H

#include "Context/ThreadStack.h"
#include "Core/Messages/Link.h"
#include "Core/Scheduler/FiberPool.h"
#include "Core/Scheduler/ForkPolicy.h"
#include "Core/Scheduler/RunQueue.h"
#include "Core/Stacks/StackPool.h"
#include "Support/Semaphore.h"
#include "lamfork/Runtime/Heap.h"

#include <optional>
#include <pthread.h>
#include <random>

namespace lamfork::runtime {

struct Runtime;

class alignas(CacheLineBytes) Worker {
public:
  static constexpr size_t StackBytes = 8 * MiB;

  Worker(Runtime &runtime, unsigned index);

  /// Null on other threads. Never inlined, so that the thread-local address
  /// cannot be kept across a switch.
  [[gnu::noinline]] static Worker *current();

  //===--- The running fiber calls these, and may return on another worker ===//

  /// Waits in `slot` while `position` is `seen`. It may return early.
  /// `peer` is where the other end may be waiting for this one.
  [[gnu::always_inline]] void park(WaitSlot &slot,
                                   const std::atomic<uint64_t> &position,
                                   uint64_t seen, WaitSlot &peer) {
    switchTo(leaveToPark(slot, position, seen, peer));
  }

  /// Lets the worker's other fibers run first.
  void yield();

  /// Under LAMFORK_CHAOS, yields at random.
  void perturb() {
    if (chaos && (*chaos)() % 4 == 0) [[unlikely]]
      yield();
  }

  void sleepUntil(Clock::time_point deadline);

  LAMFORK_UNINSTRUMENTED [[noreturn]] static void endFiber(Fiber &fiber);

  //===--- Only the worker's own thread calls these -----------------------===//

  /// Makes a fiber that was just woken the next to run here. It may be null.
  void ready(Fiber *fiber) {
    if (fiber)
      handOver(*fiber);
  }

  /// Wakes the receiver of `channel` if it has words.
  void settle(Channel &channel) { ready(channel.fenceAndTakeReceiver()); }

  bool confirmFork();

  /// Bracket a system call that may block, so that the monitor sees it.
  void beginBlocking();
  void endBlocking();

  void enterSegment(Fiber &fiber, Stack &segment) {
    fiber.segment = &segment;
    threadStack.leaveFor(segment);
  }

  //===--- Any thread may call these --------------------------------------===//

  /// The acquire makes the record safe to look at; it pairs with `enter`.
  Fiber *running() const {
    return runningFiber.load(std::memory_order_acquire);
  }
  bool isSpare() const;
  bool isBlocked() const { return blockingEdges.get() % 2 != 0; }
  bool hasNext() const { return next.load(std::memory_order_relaxed); }
  bool hasWaitingFibers() const { return hasNext() || queue.size() != 0; }

  /// The acquire pairs with the release in handOver.
  Fiber *takeNext() {
    return hasNext() ? next.exchange(nullptr, std::memory_order_acquire)
                     : nullptr;
  }

  /// Takes the receiver of the running fiber's last message, if it waits.
  Fiber *takeReadyReceiver() const {
    Fiber *sender = running();
    return sender ? sender->outbound().takeReadyReceiver() : nullptr;
  }

  /// Makes the worker ask its policy at the next fork.
  void hintFork();

  /// Moves all fibers that wait for this worker to the backlog.
  void evict();

  /// Exactly one caller succeeds for each sleep, and must then call `wake`.
  bool claimSleeper() { return sleeping && sleeping.exchange(false); }
  /// False if its thread could not be started.
  bool wake();
  void join();

  Runtime &runtime;
  const unsigned index;
  RunQueue queue;
  /// The monitor sets this at the end of a time slice, and the worker clears it
  /// at its next switch. It orders nothing.
  std::atomic<bool> sliceEnded = false;
  Counter switches;
  /// The root of the running fiber. It orders nothing.
  std::atomic<uint32_t> runningRoot = 0;

  Counter forks;
  Counter steals;
  /// Odd during a blocking call.
  Counter blockingEdges;

  alignas(CacheLineBytes) LamforkHeap heap = {};
  FiberPool fibers;
  Pool<Link, Link::BatchSize> links;

private:
  struct Destination {
    Context context;
    const Stack *stack;
  };

  /// What a searcher remembers of another worker from one look to the next.
  struct Sighting {
    int64_t loneFiber = -1;
    uint64_t switches = 0;
  };

  /// Inlined, because each frame that a switch returns through is mispredicted.
  [[gnu::always_inline]] void switchTo(Destination to) {
    resumeAfter(jump(to.context, *to.stack, this));
  }
  [[gnu::always_inline]] static void resumeAfter(Transfer from) {
    static_cast<Worker *>(from.data)->completeSwitch(from.fctx);
  }
  LAMFORK_UNINSTRUMENTED static void startFiber(Transfer from);

  Fiber &beginLeaving();
  Destination leave();
  Destination leaveToPark(WaitSlot &slot, const std::atomic<uint64_t> &position,
                          uint64_t seen, WaitSlot &peer);
  Destination enterNext(Fiber *receiver);
  Destination enter(Fiber *fiber);
  void completeSwitch(Context previous) {
    if (!departed) {
      threadStack.context = previous;
    } else if (departed->activity == Fiber::Activity::None) {
      bury(*departed);
    } else {
      departed->context = previous;
      departed->isLeaving.store(false, std::memory_order_release);
    }
  }
  void bury(Fiber &fiber);
  void handOver(Fiber &fiber);
  Fiber *takeOwn();
  Fiber *takeInTurn();
  Fiber *takeAtRandom();
  Fiber *popQueue();

  void runLoop();
  void runFromLoop(Fiber &fiber);
  void adoptThread();
  Fiber *search();
  Fiber *searchOnce();
  Fiber *stealFrom(Worker &victim, Sighting &last);
  void pauseSearch();
  void sleep();

  std::atomic<Fiber *> next = nullptr;
  std::atomic<Fiber *> runningFiber = nullptr;
  /// The fiber that the switch in progress comes from. Null for the loop.
  Fiber *departed = nullptr;
  /// The address of the thread's lamfork_fork_hint.
  std::atomic<std::atomic<bool> *> forkHint = nullptr;
  std::optional<std::minstd_rand> chaos;
  StackPool stacks;
  ForkPolicy forkPolicy;

  std::vector<Sighting> sightings;
  ThreadStack threadStack;
  std::atomic<bool> sleeping = true;
  Semaphore alarm;
  /// The core of the worker that woke it last; -1 if the monitor did.
  int wakerCore = -1;
  bool hasThread = false;
  pthread_t thread = {};
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_SCHEDULER_WORKER_H
