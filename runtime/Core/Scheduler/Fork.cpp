// Starting threads, and deciding whether to.

#include "Context/WorkerStack.h"
#include "Core/Cluster.h"
#include "Core/Messages/Mailbox.h"
#include "Core/Runtime.h"
#include "Core/Scheduler/Worker.h"
#include "Heap/SpareCounts.h"
#include "lamfork/Runtime/Heap.h"

#include <cstdlib>

using namespace lamfork::runtime;

thread_local constinit std::atomic<bool> lamfork_fork_hint = true;

void Worker::hintFork() {
  // Sequentially consistent, against serveCall as it gives the thread back.
  if (isCaller())
    ++hinters;
  // Looking first keeps the owner's cache line shared.
  std::atomic<bool> *hint = forkHint;
  if (hint && !hint->load(std::memory_order_relaxed))
    hint->store(true, std::memory_order_relaxed);
  if (isCaller())
    --hinters;
}

bool Worker::confirmFork() {
  if (!runtime.settings.fuse)
    return true;
  if (chaos) {
    escapeIfStopped();
    return (*chaos)() % 2 == 0;
  }

  // Cleared first, so that a hint that comes during the decision is kept.
  lamfork_fork_hint.store(false, std::memory_order_relaxed);
  if (runtime.settings.isLibrary) {
    // It pairs with the fence in Scheduler::stop.
    std::atomic_thread_fence(std::memory_order_seq_cst);
    escapeIfStopped();
  }
  forkDecisions.increment();
  int remoteTakers = runtime.cluster ? runtime.cluster->hungryRanks() : 0;
  bool hasTakers = runtime.scheduler.workers().size() > 1 ||
                   (runtime.cluster && runtime.cluster->rankCount() > 1);
  if (!hasTakers || !forkPolicy.isThereDemand(
                        queue, runtime.scheduler.idleWorkers() + remoteTakers))
    return false;
  if (!forkPolicy.takeToken(Clock::now())) {
    // Its ticks renew the hint.
    runtime.monitor.rouse();
    return false;
  }
  lamfork_fork_hint.store(true, std::memory_order_relaxed);
  return true;
}

/// A parent that never waits must pile up neither children that are ready to
/// end, nor the memory that it has sent them.
bool Worker::hasTooManyChildren() {
  int64_t queued = queue.size();
  if (queued <= 4) [[likely]]
    return queued > runtime.longestQueue;
  bool hasGrown = heapBytes() >= heapLimit;
  heapLimit = std::min(hasGrown ? UINT64_MAX : heapLimit,
                       heapBytes() + Channel::MemoryWindow);
  return hasGrown || queued > runtime.longestQueue;
}

bool lamfork_confirm_fork() { return Worker::current()->confirmFork(); }

void Fiber::allocateEnvironment(size_t words) {
  onWorkerStack([&] {
    environment = static_cast<int64_t *>(std::malloc(words * sizeof(int64_t)));
  });
  if (!environment)
    lamfork_out_of_memory(nullptr, site);
}

void Fiber::freeEnvironment() {
  if (!hasInlineEnvironment())
    std::free(std::exchange(environment, inlineEnvironment));
}

[[gnu::always_inline]] void Worker::countFork(Fiber &parent,
                                              LamforkName child) {
  forks.increment();
  if (runtime.isObserved) [[unlikely]]
    runtime.observers.note(Event::Kind::Fork, parent, child);
}

[[gnu::always_inline]] void Worker::noteChild(Fiber &parent, Fiber &child) {
  child.isPinned = parent.isPinned;
  child.parent.store(parent.self, std::memory_order_relaxed);
  if (runtime.settings.isLibrary) [[unlikely]]
    ++runtime.scheduler.liveFibers;
  countFork(parent, child.self);
}

[[gnu::always_inline]] void Worker::offerChildren() {
  runtime.scheduler.offerWork();
  if (hasTooManyChildren()) [[unlikely]]
    yield();
  else
    perturb();
}

LamforkName lamfork_fork(LamforkFiber *fiber, LamforkEntry entry,
                         const int64_t *environment,
                         const LamforkLayout *layout, const LamforkSite *site,
                         bool mayMove) {
  Fiber &parent = Fiber::from(fiber);
  Worker &worker = *parent.worker;
  Runtime &runtime = worker.runtime;

  settleCounts(*fiber->heap);
  Fiber &child = worker.fibers.take(site);
  LamforkName name = child.self;
  size_t words = layout ? layout->words() : 0;
  child.prepare(entry, words, site, parent.root);
  if (hasReferences(layout))
    lamfork_share_value(fiber, environment, layout);
  for (size_t i = 0; i != words; ++i)
    child.environment[i] = environment[i];
  if (words == 1 && hasReferences(layout))
    child.bodyHeap = fiber->heap;

  worker.noteChild(parent, child);
  if (runtime.cluster && runtime.cluster->noteFork(parent, child, layout,
                                                   mayMove && !parent.isPinned))
      [[unlikely]]
    return name;
  worker.queue.push(child);
  worker.offerChildren();
  return name;
}
