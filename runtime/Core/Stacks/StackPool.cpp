// Makes first stacks when a worker's pool is empty.

#include "Core/Stacks/StackPool.h"
#include "Context/WorkerStack.h"

#include <algorithm>
#include <cstdlib>

using namespace lamfork::runtime;

static int64_t countRoomyStacks(const Settings &settings) {
  if (settings.maxStackBytes < StackPool::RoomyBytes)
    return 0;
  return std::min<uint64_t>(128 * (settings.workers + 1),
                            settings.memoryBytes / 16 / StackPool::RoomyBytes);
}

StackSupply::StackSupply(Arena &arena, const Settings &settings)
    : arena(arena), roomyLeft(countRoomyStacks(settings)) {}

Stack *StackPool::createRoomy() {
  int64_t left = supply.roomyLeft.fetch_sub(1, std::memory_order_relaxed);
  char *memory = left > 0 ? supply.arena.allocateSparse(RoomyBytes) : nullptr;
  if (!memory)
    return nullptr;
  // Tops at one offset in their pages would compete for the same cache sets.
  size_t stagger = left * 7 % 32 * CacheLineBytes;
  return &Stack::create(memory, RoomyBytes - stagger);
}

void StackPool::createSmallBatch(const LamforkSite *site) {
  size_t bytes = small.Batch * SmallBytes;
  char *memory = SanitizerStackBytes ? supply.arena.allocateSparse(bytes)
                                     : supply.arena.allocate(bytes);
  if (!memory)
    lamfork_out_of_memory(nullptr, site);
  for (size_t end = bytes; end != 0; end -= SmallBytes)
    small.give(Stack::create(memory + end - SmallBytes, SmallBytes));
}

Stack &StackPool::takeSlowly(const LamforkSite *site) {
  Stack *stack = nullptr;
  if (supply.roomyLeft.load(std::memory_order_relaxed) > 0)
    onWorkerStack([&] { stack = createRoomy(); });
  while (!stack && !(stack = small.take()))
    onWorkerStack([&] { createSmallBatch(site); });
  return *stack;
}

void StackPool::freeLargerSegments(Stack &stack) {
  onWorkerStack([&] {
    Stack *segment = std::exchange(stack.larger, nullptr);
    while (segment) {
      segment->abandon();
      std::free(std::exchange(segment, segment->larger)->bottom);
    }
  });
}
