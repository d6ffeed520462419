// All fiber records, by slot.

#ifndef LAMFORK_RUNTIME_CORE_SCHEDULER_FIBERTABLE_H
#define LAMFORK_RUNTIME_CORE_SCHEDULER_FIBERTABLE_H

#include "Core/Scheduler/Fiber.h"
#include "Support/Arena.h"
#include "Support/Mutex.h"

#include <span>

namespace lamfork::runtime {

class FiberTable {
public:
  static constexpr LamforkName ChunkSize = 32;

  /// Makes the records of nobody and of the declared locations.
  FiberTable(Arena &arena, int64_t locationCount, int rank);

  /// The record in the slot of `name`, which may have another name by now. Null
  /// if this process never had that slot, so that any integer is safe to ask.
  Fiber *slotOf(LamforkName name) const {
    LamforkName slot = names::slotOf(name);
    // The acquire pairs with the release in addChunk.
    if (slot >= size.load(std::memory_order_acquire))
      return nullptr;
    LamforkName chunk = slot / ChunkSize;
    return &pages[chunk / PageSize][chunk % PageSize][slot % ChunkSize];
  }

  /// Makes more records for threads. `site` is blamed if that fails.
  std::span<Fiber> addChunk(const LamforkSite *site);

  template <typename Visitor>
  void forEach(Visitor visit) const {
    for (LamforkName slot = 0; Fiber *fiber = slotOf(slot); ++slot)
      visit(*fiber);
  }

  SharedPool freeRecords;

private:
  static constexpr LamforkName PageSize = 4096;

  /// Null if there is no room. It must not fail while it holds the lock.
  Fiber *tryAddChunk(LamforkName rankBits);
  std::span<Fiber> addChunk(LamforkName rankBits, const LamforkSite *site);

  Arena &arena;
  int rank;
  Mutex mutex;
  std::atomic<LamforkName> size = 0;
  Fiber **pages[names::SlotCount / ChunkSize / PageSize] = {};
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CORE_SCHEDULER_FIBERTABLE_H
