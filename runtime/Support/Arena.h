// Memory for fiber records, stacks and channels, which lasts as long as the
// runtime and so keeps its type.

#ifndef LAMFORK_RUNTIME_SUPPORT_ARENA_H
#define LAMFORK_RUNTIME_SUPPORT_ARENA_H

#include "Support/Machine.h"
#include "Support/Mutex.h"

#include <span>
#include <vector>

namespace lamfork::runtime {

class Arena {
public:
  Arena() = default;
  Arena(const Arena &) = delete;
  ~Arena();

  /// Returns zeroed memory aligned to a cache line, or null if there is none.
  /// `bytes` is a multiple of the cache line. Any thread may call it.
  char *allocate(size_t bytes);

  /// Like allocate, for memory of which little will be touched.
  char *allocateSparse(size_t bytes);

private:
  char *map(size_t bytes, int flags);

  Mutex mutex;
  std::vector<std::span<char>> mappings;
  std::span<char> unused;
  size_t blockBytes = 256 * KiB;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_SUPPORT_ARENA_H
