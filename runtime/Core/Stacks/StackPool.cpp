// Makes stacks and segments when a worker's pool is empty.

#include "Core/Stacks/StackPool.h"
#include "Context/WorkerStack.h"

#include <algorithm>
#include <bit>
#include <cstdlib>

using namespace lamfork::runtime;

static int64_t countRoomyStacks(const Settings &settings) {
  if (settings.maxStackBytes < StackPool::RoomyBytes)
    return 0;
  return std::min<uint64_t>(128 * (settings.workers + 1),
                            settings.memoryBytes / 16 / StackPool::RoomyBytes);
}

StackSupply::StackSupply(Arena &arena, const Settings &settings)
    : arena(arena),
      reserve(StackReserveBytes + (settings.isLibrary ? 128 * KiB : 0)),
      roomyLeft(countRoomyStacks(settings)) {}

Stack *StackPool::createRoomy() {
  int64_t left = supply.roomyLeft.fetch_sub(1, std::memory_order_relaxed);
  size_t bytes = RoomyBytes + supply.reserve - StackReserveBytes;
  char *memory = left > 0 ? supply.arena.allocateSparse(bytes) : nullptr;
  if (!memory)
    return nullptr;
  // Tops at one offset in their pages would compete for the same cache sets.
  size_t stagger = left * 7 % 32 * CacheLineBytes;
  return &Stack::create(memory, bytes - stagger, supply.reserve);
}

void StackPool::createSmallBatch(const LamforkSite *site) {
  size_t each = SmallBytes + supply.reserve - StackReserveBytes;
  size_t bytes = small.Batch * each;
  char *memory = each > 4 * KiB ? supply.arena.allocateSparse(bytes)
                                : supply.arena.allocate(bytes);
  if (!memory)
    lamfork_out_of_memory(nullptr, site);
  for (size_t end = bytes; end != 0; end -= each)
    small.give(Stack::create(memory + end - each, each, supply.reserve));
}

Stack &StackPool::takeSlowly(const LamforkSite *site) {
  Stack *stack = nullptr;
  if (supply.roomyLeft.load(std::memory_order_relaxed) > 0)
    onWorkerStack([&] { stack = createRoomy(); });
  while (!stack && !(stack = small.take()))
    onWorkerStack([&] { createSmallBatch(site); });
  return *stack;
}

static void freeSegment(Stack *segment) {
  if (segment)
    onWorkerStack([&] { std::free(segment->bottom); });
}

StackPool::~StackPool() { std::ranges::for_each(segments, freeSegment); }

void StackPool::keepLargerSegments(Stack &stack) {
  Stack *rest = std::exchange(stack.larger, nullptr);
  while (Stack *segment = rest) {
    rest = std::exchange(segment->larger, nullptr);
    segment->abandon();
    freeSegment(
        std::exchange(segments[std::bit_width(segment->room())], segment));
  }
}

Stack *StackPool::takeSegment(size_t needed, size_t wanted) {
  size_t room = std::max(needed, wanted);
  room += -room % alignof(Stack);
  if (Stack *&kept = segments[std::bit_width(room)];
      kept && kept->room() >= needed)
    return std::exchange(kept, nullptr);
  size_t bytes = room + supply.reserve + sizeof(Stack);
  char *memory = static_cast<char *>(std::malloc(bytes));
  if (!memory)
    return nullptr;
  if (bytes >= 4 * MiB)
    preferHugePages(memory, bytes);
  return &Stack::create(memory, bytes, supply.reserve);
}
