// Runs of pages for all heaps. The first touch of a page costs far more than
// its use, so freed runs are joined and reused, and huge pages are asked for.

#ifndef LAMFORK_RUNTIME_HEAP_PAGES_H
#define LAMFORK_RUNTIME_HEAP_PAGES_H

#include "Support/Mutex.h"

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <span>

namespace lamfork::runtime {

constexpr size_t roundUpToPages(size_t bytes) { return bytes + -bytes % 4096; }

/// The bytes of all runs in use. Mailboxes watch it to hold back senders of
/// large values. It orders nothing.
extern std::atomic<uint64_t> pageBytesInUse;

class PageAllocator {
public:
  ~PageAllocator();

  /// Refuses to hand out more than `bytes`, and remembers what is in use, so
  /// that the destructor can free it. Call it before the first allocation.
  void setBudget(size_t bytes) { budget = bytes; }

  char *allocate(size_t bytes);
  void free(char *start, size_t bytes);

  /// A run of at least `least` bytes, which is freed in pieces. Short runs are
  /// used up first. It is empty if there is no memory.
  std::span<char> allocateBetween(size_t least, size_t most);
  void freePiece(char *start, size_t bytes);

  /// Blocks from malloc, for the sanitizers, under the same budget.
  char *allocateWithMalloc(size_t bytes);
  void freeWithMalloc(char *start, size_t bytes);

private:
  struct Use {
    size_t bytes;
    bool isFromMalloc;
  };

  char *tryAllocate(size_t bytes);
  void unmapRunsFrom(size_t leastBytes);
  void unmapRun(char *start, size_t bytes);
  void giveBack(char *start, size_t bytes);
  void noteUse(char *start, Use use);
  void forgetUse(char *start, size_t bytes);
  bool grow(size_t needed);
  void addRun(char *start, size_t bytes);
  void removeRun(char *start, size_t bytes);
  void unmapFreeRuns();

  Mutex mutex;
  /// The free runs.
  std::map<char *, size_t> byAddress;
  std::set<std::pair<size_t, char *>> bySize;
  /// Sets the size of the next mapping.
  size_t mappedBytes = 0;

  std::optional<size_t> budget;
  /// These two are kept only under a budget.
  std::map<char *, Use> uses;
  size_t usedBytes = 0;
};

/// These use the current space. `bytes` is a whole number of pages. Gives null
/// if there is no memory. Both take a lock, and need a worker's own stack.
char *allocatePages(size_t bytes);
void freePages(char *start, size_t bytes);

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_HEAP_PAGES_H
