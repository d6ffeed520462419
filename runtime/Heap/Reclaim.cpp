// Returns the pages of size classes that have fallen idle, for any size to use.

#include "Heap/Batches.h"

using namespace lamfork;
using namespace lamfork::runtime;

static constexpr size_t minReclaimedBytes = 32 * MiB;

/// Calls `visit` on each idle block of a class. It may overwrite the block.
template <typename Visit>
static void forEachIdleBlock(Batch *batches,
                             const std::vector<char *> &leftovers,
                             Visit visit) {
  while (Batch *batch = popBatch(batches))
    for (LamforkFreeList list = {batch, 0}; list.head;)
      visit(static_cast<char *>(popBlock(list)));
  for (char *block : leftovers)
    visit(block);
}

static void reclaimClass(Space &space, unsigned sizeClass) {
  Commons &commons = space.commons;
  Batch *batches = std::exchange(commons.batches[sizeClass], nullptr);
  std::vector<char *> leftovers =
      std::exchange(commons.leftovers[sizeClass], {});
  std::vector<char *> &carved = commons.carved[sizeClass];
  std::ranges::sort(carved);
  size_t bytes = getBatchBytes(sizeClass);
  size_t last = 0;
  auto findPages = [&](char *block) {
    if (block < carved[last] || block >= carved[last] + bytes)
      last = std::ranges::upper_bound(carved, block) - carved.begin() - 1;
    return last;
  };

  std::vector<int64_t> inUse(carved.size(), batchSizes[sizeClass]);
  forEachIdleBlock(batches, leftovers,
                   [&](char *block) { --inUse[findPages(block)]; });

  LamforkFreeList list = {nullptr, batchSizes[sizeClass]};
  forEachIdleBlock(batches, leftovers, [&](char *block) {
    if (inUse[findPages(block)] == 0)
      return;
    pushBlock(list, block);
    if (list.room != 0)
      return;
    pushBatch(commons.batches[sizeClass], list.head);
    commons.idleBytes += bytes;
    list = {nullptr, batchSizes[sizeClass]};
  });
  while (list.head)
    commons.leftovers[sizeClass].push_back(static_cast<char *>(popBlock(list)));

  size_t kept = 0;
  for (size_t index = 0; index < carved.size(); ++index)
    if (inUse[index] == 0)
      space.pages.freePiece(carved[index], bytes);
    else
      carved[kept++] = carved[index];
  carved.resize(kept);
}

void runtime::reclaimIdleBlocks(Space &space) {
  Commons &commons = space.commons;
  std::lock_guard lock(commons.mutex);
  if (commons.idleBytes < std::max(minReclaimedBytes, commons.reclaimAtBytes))
    return;
  commons.idleBytes = 0;
  for (unsigned sizeClass = 1; sizeClass < numSizeClasses; ++sizeClass)
    if (commons.batches[sizeClass])
      reclaimClass(space, sizeClass);
  // What could not be reclaimed is looked at again only once it has doubled.
  commons.reclaimAtBytes = 2 * commons.idleBytes;
}
