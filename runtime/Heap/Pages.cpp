// A best-fit allocator of runs of pages, on top of mmap.

#include "Heap/Pages.h"

#include "Heap/Space.h"
#include "Support/Machine.h"

#include <algorithm>
#include <cstdlib>
#include <sys/mman.h>
#include <unistd.h>

using namespace lamfork::runtime;

static constexpr size_t hugePageBytes = 2 * MiB;
/// The first mapping has small pages, so that a short program touches little.
static constexpr size_t firstMappingBytes = 1 * MiB;
static constexpr size_t maxGrowthBytes = 64 * MiB;
/// From this size, the system may take back the memory of a freed run, and the
/// run is unmapped rather than outgrown.
static constexpr size_t largeRunBytes = 128 * MiB;

static char *map(size_t bytes) {
  void *start = mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return start == MAP_FAILED ? nullptr : static_cast<char *>(start);
}

/// Maps whole huge pages, and asks the kernel to back them as such.
static char *mapHugePages(size_t bytes) {
  char *mapped = map(bytes + hugePageBytes);
  if (!mapped)
    return nullptr;
  // Mappings grow downwards, so taking the top end keeps them adjacent.
  size_t below =
      hugePageBytes - reinterpret_cast<uintptr_t>(mapped) % hugePageBytes;
  munmap(mapped, below);
  if (below != hugePageBytes)
    munmap(mapped + below + bytes, hugePageBytes - below);
  preferHugePages(mapped + below, bytes);
  return mapped + below;
}

static size_t roundUpToHugePages(size_t bytes) {
  return bytes + -bytes % hugePageBytes;
}

/// The system's pages that lie wholly inside a run. They may be larger than
/// ours.
static std::span<char> getSystemPages(char *start, size_t bytes) {
  size_t pageBytes = sysconf(_SC_PAGESIZE);
  size_t skip =
      std::min(-reinterpret_cast<uintptr_t>(start) % pageBytes, bytes);
  return {start + skip, (bytes - skip) / pageBytes * pageBytes};
}

std::atomic<uint64_t> lamfork::runtime::pageBytesInUse = 0;

// It allocates nothing, as the call may have failed for lack of memory.
PageAllocator::~PageAllocator() {
  for (auto [start, use] : uses)
    if (use.isFromMalloc) {
      std::free(start);
    } else {
      pageBytesInUse.fetch_sub(use.bytes, std::memory_order_relaxed);
      unmapRun(start, use.bytes);
    }
  unmapFreeRuns();
}

char *PageAllocator::allocate(size_t bytes) {
  std::lock_guard lock(mutex);
  if (budget && bytes > *budget - usedBytes)
    return nullptr;
  char *start = tryAllocate(bytes);
  if (!start) {
    unmapFreeRuns();
    start = tryAllocate(bytes);
  }
  if (!start)
    return nullptr;
  pageBytesInUse.fetch_add(bytes, std::memory_order_relaxed);
  if (budget)
    noteUse(start, {bytes, /*isFromMalloc=*/false});
  return start;
}

void PageAllocator::free(char *start, size_t bytes) {
  std::lock_guard lock(mutex);
  if (budget)
    forgetUse(start, bytes);
  giveBack(start, bytes);
}

void PageAllocator::giveBack(char *start, size_t bytes) {
  pageBytesInUse.fetch_sub(bytes, std::memory_order_relaxed);
  // If the kernel refuses the advice, the pages just stay.
  if (bytes >= largeRunBytes) {
    std::span<char> pages = getSystemPages(start, bytes);
    madvise(pages.data(), pages.size(), MADV_FREE);
  }
  addRun(start, bytes);
}

std::span<char> PageAllocator::allocateBetween(size_t least, size_t most) {
  size_t bytes = most;
  {
    std::lock_guard lock(mutex);
    if (auto run = bySize.lower_bound({least, nullptr}); run != bySize.end())
      bytes = std::min(run->first, most);
  }
  char *start = allocate(bytes);
  return {start, start ? bytes : 0};
}

void PageAllocator::freePiece(char *start, size_t bytes) {
  std::lock_guard lock(mutex);
  if (budget) {
    auto [first, use] = *std::prev(uses.upper_bound(start));
    forgetUse(first, use.bytes);
    if (first != start)
      noteUse(first, {size_t(start - first), /*isFromMalloc=*/false});
    if (size_t after = first + use.bytes - (start + bytes))
      noteUse(start + bytes, {after, /*isFromMalloc=*/false});
  }
  giveBack(start, bytes);
}

// A program takes no lock here, as that would hide races from ThreadSanitizer.
char *PageAllocator::allocateWithMalloc(size_t bytes) {
  if (!budget)
    return static_cast<char *>(std::malloc(bytes));
  std::lock_guard lock(mutex);
  if (bytes > *budget - usedBytes)
    return nullptr;
  char *start = static_cast<char *>(std::malloc(bytes));
  if (start)
    noteUse(start, {bytes, /*isFromMalloc=*/true});
  return start;
}

void PageAllocator::freeWithMalloc(char *start, size_t bytes) {
  if (budget) {
    std::lock_guard lock(mutex);
    forgetUse(start, bytes);
  }
  std::free(start);
}

void PageAllocator::noteUse(char *start, Use use) {
  uses.emplace(start, use);
  usedBytes += use.bytes;
}

void PageAllocator::forgetUse(char *start, size_t bytes) {
  uses.erase(start);
  usedBytes -= bytes;
}

char *PageAllocator::tryAllocate(size_t bytes) {
  if ((bySize.empty() || bySize.rbegin()->first < bytes) && !grow(bytes))
    return nullptr;
  auto [runBytes, start] = *bySize.lower_bound({bytes, nullptr});
  removeRun(start, runBytes);
  if (runBytes != bytes)
    addRun(start + bytes, runBytes - bytes);
  return start;
}

bool PageAllocator::grow(size_t needed) {
  // What is left of a large run would else lie idle beside the new one.
  unmapRunsFrom(needed >= largeRunBytes ? largeRunBytes / 8 : largeRunBytes);
  bool isSmall = mappedBytes == 0 && needed <= firstMappingBytes;
  size_t bytes = isSmall ? firstMappingBytes
                         : roundUpToHugePages(std::max(
                               needed, std::min(mappedBytes, maxGrowthBytes)));
  char *start = isSmall ? map(bytes) : mapHugePages(bytes);
  if (!start)
    return false;
  mappedBytes += bytes;
  addRun(start, bytes);
  return true;
}

/// Joins the run with its free neighbours.
void PageAllocator::addRun(char *start, size_t bytes) {
  if (auto after = byAddress.find(start + bytes); after != byAddress.end()) {
    bytes += after->second;
    removeRun(after->first, after->second);
  }
  if (auto next = byAddress.lower_bound(start); next != byAddress.begin())
    if (auto [before, beforeBytes] = *std::prev(next);
        before + beforeBytes == start) {
      removeRun(before, beforeBytes);
      start = before;
      bytes += beforeBytes;
    }
  byAddress.emplace(start, bytes);
  bySize.emplace(bytes, start);
}

void PageAllocator::removeRun(char *start, size_t bytes) {
  byAddress.erase(start);
  bySize.erase({bytes, start});
}

void PageAllocator::unmapRun(char *start, size_t bytes) {
  if (std::span<char> pages = getSystemPages(start, bytes); !pages.empty())
    munmap(pages.data(), pages.size());
}

void PageAllocator::unmapRunsFrom(size_t leastBytes) {
  while (!bySize.empty() && bySize.rbegin()->first >= leastBytes) {
    auto [bytes, start] = *bySize.rbegin();
    removeRun(start, bytes);
    unmapRun(start, bytes);
  }
}

/// Makes room for a mapping that the system has refused.
void PageAllocator::unmapFreeRuns() {
  for (auto [start, bytes] : byAddress)
    unmapRun(start, bytes);
  byAddress.clear();
  bySize.clear();
  mappedBytes = 0;
}

char *lamfork::runtime::allocatePages(size_t bytes) {
  return Space::current().pages.allocate(bytes);
}

void lamfork::runtime::freePages(char *start, size_t bytes) {
  Space::current().pages.free(start, bytes);
}
