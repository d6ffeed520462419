// Carves the arena out of mappings that grow with the demand.

#include "Support/Arena.h"

#include <algorithm>
#include <sys/mman.h>

using namespace lamfork::runtime;

Arena::~Arena() {
  for (std::span<char> mapping : mappings)
    munmap(mapping.data(), mapping.size());
}

char *Arena::map(size_t bytes, int flags) {
  void *memory =
      mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | flags, -1, 0);
  if (memory == MAP_FAILED)
    return nullptr;
  return mappings.emplace_back(static_cast<char *>(memory), bytes).data();
}

char *Arena::allocate(size_t bytes) {
  // Small programs stay on small pages, which they start faster with.
  constexpr size_t hugeBlockBytes = 4 * MiB;
  constexpr size_t largestBlockBytes = 16 * MiB;

  std::lock_guard lock(mutex);
  if (unused.size() < bytes) {
    size_t size = std::max(bytes, blockBytes);
    char *block = map(size, /*flags=*/0);
    if (!block)
      return nullptr;
    if (size >= hugeBlockBytes)
      preferHugePages(block, size);
    unused = {block, size};
    blockBytes = std::min(4 * blockBytes, largestBlockBytes);
  }
  char *memory = unused.data();
  unused = unused.subspan(bytes);
  return memory;
}

char *Arena::allocateSparse(size_t bytes) {
  std::lock_guard lock(mutex);
  // This flag keeps huge pages away.
  return map(bytes, MAP_STACK);
}
