// Grows the table of fiber records.

#include "Core/Scheduler/FiberTable.h"

#include <new>

using namespace lamfork::runtime;

FiberTable::FiberTable(Arena &arena, int64_t locationCount, int rank)
    : arena(arena), rank(rank) {
  while (!slotOf(locationCount))
    addChunk(/*rankBits=*/0, nullptr);
}

std::span<Fiber> FiberTable::addChunk(const LamforkSite *site) {
  return addChunk(rank * names::SlotCount, site);
}

std::span<Fiber> FiberTable::addChunk(LamforkName rankBits,
                                      const LamforkSite *site) {
  Fiber *records = tryAddChunk(rankBits);
  if (!records)
    lamfork_out_of_memory(nullptr, site);
  return {records, ChunkSize};
}

Fiber *FiberTable::tryAddChunk(LamforkName rankBits) {
  std::lock_guard lock(mutex);
  LamforkName first = size.load(std::memory_order_relaxed);
  if (first + ChunkSize == names::SlotCount)
    return nullptr;

  auto *records =
      reinterpret_cast<Fiber *>(arena.allocate(ChunkSize * sizeof(Fiber)));
  if (!records)
    return nullptr;
  for (LamforkName i = 0; i != ChunkSize; ++i)
    (new (records + i) Fiber)->self = rankBits + first + i;

  LamforkName chunk = first / ChunkSize;
  Fiber **&page = pages[chunk / PageSize];
  if (!page)
    page =
        reinterpret_cast<Fiber **>(arena.allocate(PageSize * sizeof(Fiber *)));
  if (!page)
    return nullptr;
  page[chunk % PageSize] = records;
  size.store(first + ChunkSize, std::memory_order_release);
  return records;
}
