// Full free lists, which are the unit in which heaps get and pass on blocks.

#ifndef LAMFORK_RUNTIME_HEAP_BATCHES_H
#define LAMFORK_RUNTIME_HEAP_BATCHES_H

#include "Heap/Blocks.h"
#include "Heap/Space.h"

#include <utility>

namespace lamfork::runtime {

/// Where the first block starts in the pages of a batch. From a size at which
/// loops are vectorised, that puts the elements of each buffer on a cache line.
constexpr size_t getBatchOffset(unsigned sizeClass) {
  return getClassBytes(sizeClass) >= KiB ? largeBlockOffset : 0;
}

/// The number of blocks in a batch. Fresh ones fill nearly all of their pages.
inline constexpr auto batchSizes = [] {
  std::array<int64_t, numSizeClasses> sizes = {};
  for (unsigned sizeClass = 1; sizeClass < numSizeClasses; ++sizeClass) {
    size_t bytes = getClassBytes(sizeClass);
    size_t room = std::clamp(16 * bytes, 8 * KiB, 64 * KiB);
    sizes[sizeClass] = std::max<size_t>(
        2, (roundUpToPages(room) - getBatchOffset(sizeClass)) / bytes);
  }
  return sizes;
}();

constexpr size_t getBatchBytes(unsigned sizeClass) {
  return roundUpToPages(getBatchOffset(sizeClass) +
                        getClassBytes(sizeClass) * batchSizes[sizeClass]);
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
