// One worker's supply of records for threads, and its part of the limit on
// their number.

#ifndef LAMFORK_RUNTIME_CORE_SCHEDULER_FIBERPOOL_H
#define LAMFORK_RUNTIME_CORE_SCHEDULER_FIBERPOOL_H

#include "Core/Scheduler/FiberTable.h"

#include <algorithm>

namespace lamfork::runtime {

/// LAMFORK_MAX_THREADS as permits, which workers draw in batches.
struct ThreadLimit {
  ThreadLimit(int64_t most, unsigned workers)
      : most(most), batch(std::clamp<int64_t>(most / workers / 1024, 0, 64)),
        left(most) {}

  const int64_t most;
  /// What a worker draws beyond its need. Zero for a low limit, which is then
  /// exact.
  const int64_t batch;
  /// It orders nothing.
  std::atomic<int64_t> left;
};

class FiberPool {
public:
  FiberPool(FiberTable &table, ThreadLimit &limit)
      : table(table), limit(limit), free(table.freeRecords) {}

  /// Returns a record with a new name. `site` is blamed at a limit.
  Fiber &take(const LamforkSite *site) {
    if (--permits < 0) [[unlikely]]
      drawPermits(site);
    Fiber *fiber = free.take();
    if (!fiber) [[unlikely]]
      fiber = createRecords(site);
    fiber->rename(fiber->self + names::OneGeneration);
    return *fiber;
  }

  /// Takes back the record of a thread that has ended.
  void retire(Fiber &fiber);

private:
  void drawPermits(const LamforkSite *site);
  Fiber *createRecords(const LamforkSite *site);
  void appendEnded(Fiber &fiber);

  FiberTable &table;
  ThreadLimit &limit;
  Pool<Fiber, FiberTable::ChunkSize> free;
  int64_t permits = 0;
  /// The records whose parents may not have read their last messages.
  Fiber *oldestEnded = nullptr;
  Fiber *newestEnded = nullptr;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_SCHEDULER_FIBERPOOL_H
