// An OS thread that runs fibers. Scheduler.h explains the whole.

#ifndef LAMFORK_RUNTIME_CORE_SCHEDULER_WORKER_H
#define LAMFORK_RUNTIME_CORE_SCHEDULER_WORKER_H

#include "Context/ThreadStack.h"
#include "Core/Messages/Link.h"
#include "Core/Scheduler/FiberPool.h"
#include "Core/Scheduler/ForkPolicy.h"
#include "Core/Scheduler/ReturnSlot.h"
#include "Core/Scheduler/RunQueue.h"
#include "Core/Stacks/StackPool.h"
#include "Support/OsThread.h"
#include "Support/Semaphore.h"
#include "lamfork/Runtime/Heap.h"

#include <optional>
#include <random>

namespace lamfork::runtime {

struct Runtime;

class alignas(CacheLineBytes) Worker {
public:
  /// What other threads ask of a worker at its next switch.
  enum Request : uint8_t { EndSlice = 1, RunSleepers = 2, Stop = 4 };

  Worker(Runtime &runtime, unsigned index);
  ~Worker() { discharge(); }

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

  /// Gives up the fiber if its call of a library has failed.
  void escapeIfStopped() const;

  /// The same, and under LAMFORK_CHAOS it yields at random.
  void perturb() {
    escapeIfStopped();
    if (chaos && (*chaos)() % 4 == 0) [[unlikely]]
      yield();
  }

  /// Tells idle workers of the children that it has just queued.
  void offerChildren();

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

  /// Ties a prepared thread to its parent, and counts it.
  void noteChild(Fiber &parent, Fiber &child);
  void countFork(Fiber &parent, LamforkName child);

  /// Makes the calling thread this worker, until `first` and all its threads
  /// have ended or the scheduler stops.
  void serveCall(Fiber &first);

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
  /// Whether it runs on the thread that calls a library.
  bool isCaller() const;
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

  /// Returns whether it had been asked already.
  bool request(Request request) { return requests.fetch_or(request) & request; }
  void withdraw(Request request) { requests.fetch_and(~request); }

  /// Makes it notice that the scheduler stops.
  void interrupt();

  /// Moves all fibers that wait for this worker to the backlog.
  void evict();

  /// Exactly one caller succeeds for each sleep, and must then call `wake`.
  bool claimSleeper() { return sleeping && sleeping.exchange(false); }
  /// False if its thread could not be started.
  bool wake();
  void join() { thread.join(); }

  /// Whoever claims a sleeper asks this first. False if enough workers are
  /// awake for the other calls of a library.
  bool enlist();
  /// Undoes a claim, for a worker that is not woken after all.
  void unclaim() { sleeping = true; }
  /// For the child of a `fork`, which has none of the threads.
  static void forgetHelpers();

  Runtime &runtime;
  const unsigned index;
  RunQueue queue;
  /// A set of Requests. Looking at it orders nothing.
  std::atomic<uint8_t> requests = 0;
  Counter switches;
  /// The root of the running fiber. It orders nothing.
  std::atomic<uint32_t> runningRoot = 0;

  /// For a spare, whether it was woken to run sleepers. It orders nothing.
  std::atomic<bool> runsSleepers = false;

  Counter forks;
  Counter forkDecisions;
  Counter steals;
  /// Odd during a blocking call.
  Counter blockingEdges;

  alignas(CacheLineBytes) LamforkHeap heap = {};
  FiberPool fibers;
  Pool<Link, Link::BatchSize> links;
  StackPool stacks;
  ForkPolicy forkPolicy;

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
  Destination leaveForGood();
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
  bool hasTooManyChildren();
  Fiber *takeOwn();
  Fiber *takeOnRequest();
  Fiber *takeNewest();
  Fiber *takeInTurn();
  Fiber *takeAtRandom();
  Fiber *popQueue();

  void runLoop();
  void runFromLoop(Fiber &fiber);
  void runThread();
  int startThread();
  void adoptThread();
  static void becomeCurrent(Worker *worker);
  Fiber *findWork();
  Fiber *findWorkOfCall();
  void discharge();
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
  /// Sleepers get every other switch, so that they cannot starve the rest.
  bool isSleepersTurn = false;
  /// The size of the heap at which a parent next yields to its children.
  uint64_t heapLimit = Channel::MemoryWindow;

  std::vector<Sighting> sightings;
  uint64_t switchesWhenWoken = 0;
  ThreadStack threadStack;
  std::atomic<bool> sleeping;
  Semaphore alarm;
  /// The core of the worker that woke it last; -1 if the monitor did.
  int wakerCore = -1;
  bool hasThread = false;
  bool isEnlisted = false;
  OsThread thread;
  /// For the caller, the threads that are using `forkHint` now.
  alignas(CacheLineBytes) std::atomic<int> hinters = 0;
  ReturnSlot returning;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_SCHEDULER_WORKER_H
