// A best-fit allocator of runs of pages, on top of mmap.

#include "Heap/Pages.h"

#include "Support/Machine.h"

#include <algorithm>
#include <map>
#include <mutex>
#include <set>
#include <sys/mman.h>
#include <unistd.h>

using namespace lamfork::runtime;

static constexpr size_t hugePageBytes = 2 * MiB;
/// The first mapping has small pages, so that a short program touches little.
static constexpr size_t firstMappingBytes = 1 * MiB;
static constexpr size_t maxGrowthBytes = 64 * MiB;
/// From this size, a run has its own mapping, which ends when it is freed.
static constexpr size_t ownMappingBytes = 128 * MiB;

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

namespace {
class PageAllocator {
public:
  char *allocate(size_t bytes) {
    std::lock_guard lock(mutex);
    if (char *start = tryAllocate(bytes))
      return start;
    unmapFreeRuns();
    return tryAllocate(bytes);
  }

  void free(char *start, size_t bytes) {
    if (bytes >= ownMappingBytes) {
      munmap(start, roundUpToHugePages(bytes));
      return;
    }
    std::lock_guard lock(mutex);
    addRun(start, bytes);
  }

  /// It is never destroyed, as threads may outlive `main`.
  static PageAllocator &get() {
    static auto *allocator = new PageAllocator;
    return *allocator;
  }

private:
  char *tryAllocate(size_t bytes) {
    if (bytes >= ownMappingBytes)
      return mapHugePages(roundUpToHugePages(bytes));
    if ((bySize.empty() || bySize.rbegin()->first < bytes) && !grow(bytes))
      return nullptr;
    auto [runBytes, start] = *bySize.lower_bound({bytes, nullptr});
    removeRun(start, runBytes);
    if (runBytes != bytes)
      addRun(start + bytes, runBytes - bytes);
    return start;
  }

  bool grow(size_t needed) {
    bool isSmall = mappedBytes == 0 && needed <= firstMappingBytes;
    size_t bytes =
        isSmall ? firstMappingBytes
                : roundUpToHugePages(
                      std::max(needed, std::min(mappedBytes, maxGrowthBytes)));
    char *start = isSmall ? map(bytes) : mapHugePages(bytes);
    if (!start)
      return false;
    mappedBytes += bytes;
    addRun(start, bytes);
    return true;
  }

  /// Joins the run with its free neighbours.
  void addRun(char *start, size_t bytes) {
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

  void removeRun(char *start, size_t bytes) {
    byAddress.erase(start);
    bySize.erase({bytes, start});
  }

  /// Makes room for a mapping that the system has refused.
  void unmapFreeRuns() {
    // The system's pages may be larger than ours.
    size_t pageBytes = sysconf(_SC_PAGESIZE);
    for (auto [start, bytes] : byAddress)
      if (size_t skip = -reinterpret_cast<uintptr_t>(start) % pageBytes;
          bytes >= skip + pageBytes)
        munmap(start + skip, (bytes - skip) / pageBytes * pageBytes);
    byAddress.clear();
    bySize.clear();
    mappedBytes = 0;
  }

  std::mutex mutex;
  /// The free runs.
  std::map<char *, size_t> byAddress;
  std::set<std::pair<size_t, char *>> bySize;
  /// Sets the size of the next mapping.
  size_t mappedBytes = 0;
};
} // namespace

char *lamfork::runtime::allocatePages(size_t bytes) {
  return PageAllocator::get().allocate(bytes);
}

void lamfork::runtime::freePages(char *start, size_t bytes) {
  PageAllocator::get().free(start, bytes);
}
