// The slow paths of the allocator, and the count of live objects.

#include "Heap/Blocks.h"

#include "Context/WorkerStack.h"
#include "Heap/Batches.h"
#include "Heap/HeapCache.h"
#include "Heap/Pages.h"
#include "Heap/Space.h"
#include "Support/Machine.h"

#include <mutex>
#include <utility>

using namespace lamfork;
using namespace lamfork::runtime;

static constexpr size_t freshBytes = 256 * KiB;
/// What a heap keeps for itself: memory that another core freed is slow to use.
static constexpr size_t maxBatchedBytes = 16 * MiB;

void runtime::createCache(LamforkHeap &heap) {
  onWorkerStack([&] {
    heap.cache = new LamforkHeapCache;
    Commons &commons = Space::current().commons;
    std::lock_guard lock(commons.mutex);
    commons.heaps.push_back(&heap);
  });
}

static int64_t countLiveObjects(const LamforkHeap &heap) {
  int64_t live = heap.cache->numBlocks;
  auto subtract = [&](std::span<const LamforkFreeList> lists) {
    for (size_t sizeClass = 0; sizeClass < lists.size(); ++sizeClass)
      if (lists[sizeClass].head)
        live -= batchSizes[sizeClass] - lists[sizeClass].room;
  };
  subtract(heap.lists);
  subtract(heap.cache->foreign);
  return live;
}

/// The caller holds the lock.
static void passOn(Commons &commons, unsigned sizeClass, void *batch) {
  pushBatch(commons.batches[sizeClass], batch);
  commons.idleBytes += getBatchBytes(sizeClass);
}

LamforkHeap::~LamforkHeap() {
  if (!cache)
    return;
  Commons &commons = Space::current().commons;
  std::lock_guard lock(commons.mutex);
  commons.orphans += countLiveObjects(*this);
  for (unsigned sizeClass = 0; sizeClass < numSizeClasses; ++sizeClass)
    while (Batch *batch = popBatch(cache->batches[sizeClass]))
      passOn(commons, sizeClass, batch);
  std::erase(commons.heaps, this);
  delete cache;
}

int64_t lamfork_live_objects() {
  Commons &commons = Space::current().commons;
  std::lock_guard lock(commons.mutex);
  int64_t live = commons.orphans;
  for (const LamforkHeap *heap : commons.heaps)
    live += countLiveObjects(*heap);
  return live;
}

/// Pages for a batch, or null. They come from a larger run, to keep the blocks
/// of one heap together.
static char *takeFreshPages(LamforkHeapCache &cache, size_t bytes) {
  if (size_t(cache.freshEnd - cache.freshStart) < bytes) {
    Space &space = Space::current();
    reclaimIdleBlocks(space);
    if (cache.freshStart != cache.freshEnd)
      space.pages.freePiece(cache.freshStart,
                            cache.freshEnd - cache.freshStart);
    std::span<char> run = space.pages.allocateBetween(bytes, freshBytes);
    cache.freshStart = run.data();
    cache.freshEnd = run.data() + run.size();
    if (run.empty())
      return nullptr;
  }
  return std::exchange(cache.freshStart, cache.freshStart + bytes);
}

/// A full list from the shared pool or from fresh memory, where it is linked in
/// the order of its addresses. Null if there is none.
static void *fetchBatch(LamforkHeapCache &cache, unsigned sizeClass) {
  Commons &commons = Space::current().commons;
  std::unique_lock lock(commons.mutex);
  if (Batch *batch = popBatch(commons.batches[sizeClass])) {
    commons.idleBytes -= getBatchBytes(sizeClass);
    return batch;
  }
  lock.unlock();
  char *start = takeFreshPages(cache, getBatchBytes(sizeClass));
  if (!start)
    return nullptr;
  LamforkFreeList list = {};
  for (int64_t index = batchSizes[sizeClass]; index-- != 0;)
    pushBlock(list, start + getBatchOffset(sizeClass) +
                        index * getClassBytes(sizeClass));
  lock.lock();
  commons.carved[sizeClass].push_back(start);
  return list.head;
}

static void *allocateAlone(size_t bytes) {
  if (usesMalloc)
    return Space::current().pages.allocateWithMalloc(bytes);
  reclaimIdleBlocks(Space::current());
  char *pages = allocatePages(roundUpToPages(bytes + largeBlockOffset));
  return pages ? pages + largeBlockOffset : nullptr;
}

static void freeAlone(void *block, size_t bytes) {
  if (usesMalloc)
    return Space::current().pages.freeWithMalloc(static_cast<char *>(block),
                                                 bytes);
  freePages(static_cast<char *>(block) - largeBlockOffset,
            roundUpToPages(bytes + largeBlockOffset));
}

void *runtime::allocateSlowly(LamforkHeap &heap, size_t bytes,
                              const LamforkSite *site) {
  LamforkHeapCache &cache = getCache(heap);
  void *block = nullptr;
  if (usesMalloc || bytes > maxSmallBytes) {
    onWorkerStack([&] { block = allocateAlone(bytes); });
    if (!block)
      lamfork_out_of_memory(nullptr, site);
    ++cache.numBlocks;
    return block;
  }

  unsigned sizeClass = getSizeClass(bytes);
  block = popBatch(cache.batches[sizeClass]);
  if (block)
    cache.batchedBytes -= getBatchBytes(sizeClass);
  else
    onWorkerStack([&] { block = fetchBatch(cache, sizeClass); });
  if (!block)
    lamfork_out_of_memory(nullptr, site);
  cache.numBlocks += batchSizes[sizeClass];
  heap.lists[sizeClass] = {block, 0};
  return popBlock(heap.lists[sizeClass]);
}

static void setAside(LamforkHeapCache &cache, unsigned sizeClass, void *batch) {
  cache.numBlocks -= batchSizes[sizeClass];
  // One batch always stays, or a list at its limit would lock at every turn.
  if (cache.batchedBytes < maxBatchedBytes || !cache.batches[sizeClass]) {
    cache.batchedBytes += getBatchBytes(sizeClass);
    return pushBatch(cache.batches[sizeClass], batch);
  }
  onWorkerStack([&] {
    Commons &commons = Space::current().commons;
    std::lock_guard lock(commons.mutex);
    passOn(commons, sizeClass, batch);
  });
}

/// Empties a list that is full or new.
static void startList(LamforkHeapCache &cache, LamforkFreeList &list,
                      unsigned sizeClass) {
  if (list.head)
    setAside(cache, sizeClass, list.head);
  list = {nullptr, batchSizes[sizeClass]};
}

void runtime::freeSlowly(LamforkHeap &heap, void *block, size_t bytes) {
  LamforkHeapCache &cache = getCache(heap);
  if (usesMalloc || bytes > maxSmallBytes) {
    --cache.numBlocks;
    return onWorkerStack([&] { freeAlone(block, bytes); });
  }
  unsigned sizeClass = getSizeClass(bytes);
  startList(cache, heap.lists[sizeClass], sizeClass);
  pushBlock(heap.lists[sizeClass], block);
}

void runtime::freeForeignBlock(LamforkHeap &heap, void *block, size_t bytes) {
  if (usesMalloc || bytes > maxExactWords * wordBytes)
    return freeBlock(heap, block, bytes);
  LamforkHeapCache &cache = getCache(heap);
  unsigned sizeClass = getSizeClass(bytes);
  LamforkFreeList &list = cache.foreign[sizeClass];
  if (list.room == 0)
    startList(cache, list, sizeClass);
  pushBlock(list, block);
}
