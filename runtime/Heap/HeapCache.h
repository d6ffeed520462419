// The part of a heap that only the slow paths use.

#ifndef LAMFORK_RUNTIME_HEAP_HEAPCACHE_H
#define LAMFORK_RUNTIME_HEAP_HEAPCACHE_H

#include "Heap/SpareCounts.h"
#include "lamfork/Runtime/Heap.h"

#include <array>
#include <vector>

namespace lamfork::runtime {

/// The first block of a full free list.
struct Batch {
  void *nextBlock;
  Batch *nextBatch;
};

/// Gives `heap` its cache.
[[gnu::cold]] void createCache(LamforkHeap &heap);

} // namespace lamfork::runtime

struct LamforkHeapCache {
  std::array<lamfork::runtime::Batch *, lamfork::numSizeClasses> batches = {};
  size_t batchedBytes = 0;

  /// Free blocks that wait until they make a batch; see freeForeignBlock.
  std::array<LamforkFreeList, lamfork::maxExactWords + 1> foreign = {};

  /// Pages that have not been cut into blocks yet.
  char *freshStart = nullptr;
  char *freshEnd = nullptr;

  /// The blocks that came to this heap, less those that it passed on. They are
  /// all in use or on its free lists.
  int64_t numBlocks = 0;

  /// Room for the objects that a traversal has yet to visit.
  std::vector<LamforkObject *> pending;

  lamfork::runtime::SpareCounts spareCounts;

  /// What stores into buffers that share their elements have cost, in bytes of
  /// elements that a send could visit for the same.
  size_t admissionCost = 0;
};

namespace lamfork::runtime {

inline LamforkHeapCache &getCache(LamforkHeap &heap) {
  if (!heap.cache) [[unlikely]]
    createCache(heap);
  return *heap.cache;
}

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_HEAP_HEAPCACHE_H
