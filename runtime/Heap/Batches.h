// Full free lists, which are the unit in which heaps get and pass on blocks.

#ifndef LAMFORK_RUNTIME_HEAP_BATCHES_H
#define LAMFORK_RUNTIME_HEAP_BATCHES_H

#include "Heap/Blocks.h"
#include "Heap/Space.h"

#include <utility>

namespace lamfork::runtime {

/// The number of blocks in a batch. Fresh ones fill their pages but for a few
/// bytes.
inline constexpr auto batchSizes = [] {
  constexpr size_t minBatchBytes = 8 * KiB;
  std::array<int64_t, numSizeClasses> sizes = {};
  for (unsigned sizeClass = 1; sizeClass < numSizeClasses; ++sizeClass) {
    size_t bytes = getClassBytes(sizeClass);
    size_t count = std::max<size_t>(2, minBatchBytes / bytes);
    while (sizeClass > maxExactWords &&
           roundUpToPages(count * bytes) != count * bytes)
      ++count;
    sizes[sizeClass] = count;
  }
  return sizes;
}();

constexpr size_t getBatchBytes(unsigned sizeClass) {
  return roundUpToPages(getClassBytes(sizeClass) * batchSizes[sizeClass]);
}

inline void pushBatch(Batch *&stack, void *head) {
  stack = new (head) Batch{*static_cast<void **>(head), stack};
}

inline Batch *popBatch(Batch *&stack) {
  return stack ? std::exchange(stack, stack->nextBatch) : nullptr;
}

/// To be called before asking for pages. If much lies idle in the shared pool,
/// frees the pages in which all blocks do, so that other sizes can use them.
void reclaimIdleBlocks(Space &space);

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_HEAP_BATCHES_H
