// The slow paths of the allocator, and the count of live objects.

#include "Heap/Blocks.h"

#include "Context/WorkerStack.h"
#include "Heap/HeapCache.h"
#include "Heap/Pages.h"
#include "Heap/Space.h"
#include "Support/Machine.h"

#include <mutex>
#include <utility>

using namespace lamfork;
using namespace lamfork::runtime;

static constexpr size_t batchBytes = 8 * KiB;
static constexpr size_t freshBytes = 256 * KiB;
/// What a heap keeps for itself: memory that another core freed is slow to use.
static constexpr size_t maxBatchedBytes = 16 * MiB;

static constexpr auto batchSizes = [] {
  std::array<int64_t, numSizeClasses> sizes = {};
  for (unsigned sizeClass = 1; sizeClass < numSizeClasses; ++sizeClass)
    sizes[sizeClass] =
        std::max<int64_t>(2, batchBytes / getClassBytes(sizeClass));
  return sizes;
}();

static void pushBatch(Batch *&stack, void *head) {
  stack = new (head) Batch{*static_cast<void **>(head), stack};
}

static Batch *popBatch(Batch *&stack) {
  return stack ? std::exchange(stack, stack->nextBatch) : nullptr;
}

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
  for (unsigned sizeClass = 0; sizeClass < numSizeClasses; ++sizeClass)
    if (heap.lists[sizeClass].head)
      live -= batchSizes[sizeClass] - heap.lists[sizeClass].room;
  return live;
}

LamforkHeap::~LamforkHeap() {
  if (!cache)
    return;
  Commons &commons = Space::current().commons;
  std::lock_guard lock(commons.mutex);
  commons.orphans += countLiveObjects(*this);
  for (unsigned sizeClass = 0; sizeClass < numSizeClasses; ++sizeClass)
    while (Batch *batch = popBatch(cache->batches[sizeClass]))
      pushBatch(commons.batches[sizeClass], batch);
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

/// Links fresh memory into a batch, in the order of its addresses.
static void *carveBatch(LamforkHeapCache &cache, unsigned sizeClass) {
  size_t blockBytes = getClassBytes(sizeClass);
  size_t bytes = blockBytes * batchSizes[sizeClass];
  if (size_t(cache.freshEnd - cache.freshStart) < bytes) {
    char *pages = allocatePages(freshBytes);
    if (!pages)
      return nullptr;
    cache.freshStart = pages;
    cache.freshEnd = pages + freshBytes;
  }
  char *start = cache.freshStart;
  cache.freshStart += bytes + -bytes % CacheLineBytes;
  LamforkFreeList list = {};
  for (char *block = start + bytes; block != start;)
    pushBlock(list, block -= blockBytes);
  return list.head;
}

/// A full list from the shared pool or from fresh memory; null if there is
/// none.
static void *fetchBatch(LamforkHeapCache &cache, unsigned sizeClass) {
  Commons &commons = Space::current().commons;
  std::unique_lock lock(commons.mutex);
  if (Batch *batch = popBatch(commons.batches[sizeClass]))
    return batch;
  lock.unlock();
  return carveBatch(cache, sizeClass);
}

static void *allocateAlone(size_t bytes) {
  if (usesMalloc)
    return Space::current().pages.allocateWithMalloc(bytes);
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
    cache.batchedBytes -= getClassBytes(sizeClass) * batchSizes[sizeClass];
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
    cache.batchedBytes += getClassBytes(sizeClass) * batchSizes[sizeClass];
    return pushBatch(cache.batches[sizeClass], batch);
  }
  onWorkerStack([&] {
    Commons &commons = Space::current().commons;
    std::lock_guard lock(commons.mutex);
    pushBatch(commons.batches[sizeClass], batch);
  });
}

void runtime::freeSlowly(LamforkHeap &heap, void *block, size_t bytes) {
  LamforkHeapCache &cache = getCache(heap);
  if (usesMalloc || bytes > maxSmallBytes) {
    --cache.numBlocks;
    return onWorkerStack([&] { freeAlone(block, bytes); });
  }
  unsigned sizeClass = getSizeClass(bytes);
  LamforkFreeList &list = heap.lists[sizeClass];
  if (list.head)
    setAside(cache, sizeClass, list.head);
  list = {nullptr, batchSizes[sizeClass]};
  pushBlock(list, block);
}
