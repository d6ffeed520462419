// Makes and recycles the records of threads.

#include "Core/Scheduler/FiberPool.h"
#include "Context/WorkerStack.h"
#include "Support/Failure.h"

using namespace lamfork::runtime;

void FiberPool::drawPermits(const LamforkSite *site) {
  int64_t wanted = limit.batch + 1;
  int64_t left = limit.left.load(std::memory_order_relaxed);
  do {
    if (left == 0)
      fail(site, "too many threads: more than %ld alive (LAMFORK_MAX_THREADS)",
           limit.most);
    wanted = std::min(wanted, left);
  } while (!limit.left.compare_exchange_weak(left, left - wanted,
                                             std::memory_order_relaxed));
  permits += wanted;
}

Fiber *FiberPool::createRecords(const LamforkSite *site) {
  std::span<Fiber> records;
  onWorkerStack([&] { records = table.addChunk(site); });
  for (auto record = records.rbegin(); record != records.rend(); ++record)
    free.give(*record);
  return free.take();
}

void FiberPool::appendEnded(Fiber &fiber) {
  fiber.next = nullptr;
  (oldestEnded ? newestEnded->next : oldestEnded) = &fiber;
  newestEnded = &fiber;
}

void FiberPool::retire(Fiber &fiber) {
  if (++permits > 2 * limit.batch) [[unlikely]] {
    limit.left.fetch_add(permits - limit.batch, std::memory_order_relaxed);
    permits = limit.batch;
  }

  // The parent does not report that it has read the last message, as that would
  // cost every receive a fence. Looking at two old records for each new one
  // keeps the list within twice the number that are still unread.
  for (int looks = 0; looks != 2 && oldestEnded; ++looks) {
    Fiber &ended = *std::exchange(oldestEnded, oldestEnded->next);
    if (!ended.toParent.isDrained()) {
      appendEnded(ended);
    } else if (ended.fromParent.isDrained() &&
               !names::isLastGeneration(ended.self)) {
      ended.fromParent.recycle();
      ended.toParent.recycle();
      free.give(ended);
    }
  }
  appendEnded(fiber);
}
