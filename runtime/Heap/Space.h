// The memory of heaps that pass objects to one another.

#ifndef LAMFORK_RUNTIME_HEAP_SPACE_H
#define LAMFORK_RUNTIME_HEAP_SPACE_H

#include "Heap/HeapCache.h"
#include "Heap/Pages.h"
#include "Support/Mutex.h"

namespace lamfork::runtime {

/// What the heaps of a space share.
struct Commons {
  Mutex mutex;
  std::array<Batch *, numSizeClasses> batches = {};
  /// The pages that each class has cut into a batch.
  std::array<std::vector<char *>, numSizeClasses> carved;
  /// Idle blocks that were too few for a batch when pages were last reclaimed.
  std::array<std::vector<char *>, numSizeClasses> leftovers;
  /// The bytes in `batches`, and how many make it worth reclaiming pages.
  size_t idleBytes = 0;
  size_t reclaimAtBytes = 0;
  std::vector<LamforkHeap *> heaps;
  /// The live objects that were counted by heaps which are gone.
  int64_t orphans = 0;
};

/// A program has one space. Each running call of a library has its own, so that
/// a failure can free all objects by destroying it, after its heaps. All state
/// that refers to heap memory must therefore be in a space or in a heap.
struct Space {
  /// The calling thread's.
  static Space &current();

  /// Makes `space` that of the calling thread, and returns the one before. Null
  /// stands for the program's.
  static Space *enter(Space *space);

  PageAllocator pages;
  Commons commons;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_HEAP_SPACE_H
