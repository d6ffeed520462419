// The allocator: blocks of memory, by size class.
//
// Each heap has one free list for each class, which the fast paths pop and push
// with no atomics. A list that reaches its batch size is set aside whole. A
// heap keeps its own batches up to a limit and then passes them to a shared
// pool, so memory that one worker allocates and another frees finds its way
// back. Larger blocks are runs of pages (Pages.h). Under a sanitizer, every
// block comes from malloc, so that the sanitizer sees its life.

#ifndef LAMFORK_RUNTIME_HEAP_BLOCKS_H
#define LAMFORK_RUNTIME_HEAP_BLOCKS_H

#include "Heap/Pages.h"
#include "Support/Machine.h"
#include "lamfork/Runtime/Heap.h"

#include <algorithm>
#include <bit>
#include <cstring>

namespace lamfork::runtime {

#ifdef LAMFORK_SANITIZE
constexpr bool usesMalloc = true;
#else
constexpr bool usesMalloc = false;
#endif

/// A large block starts here in its pages, which puts the elements of a buffer
/// on a cache line.
constexpr size_t largeBlockOffset = CacheLineBytes - bufferHeaderBytes;

/// A free block holds two links.
constexpr size_t minBlockBytes = 16;
constexpr size_t maxSmallBytes = 32 * 1024;

/// The class of a block of at most maxSmallBytes.
constexpr unsigned getSizeClass(size_t bytes) {
  size_t words = (std::max(bytes, minBlockBytes) + wordBytes - 1) / wordBytes;
  if (words <= maxExactWords)
    return words;
  unsigned shift = std::bit_width(words - 1) - 3;
  return maxExactWords + 4 * (shift - 2) + ((words - 1) >> shift) - 3;
}

constexpr size_t getClassBytes(unsigned sizeClass) {
  if (sizeClass <= maxExactWords)
    return sizeClass * wordBytes;
  unsigned step = sizeClass - maxExactWords - 1;
  return (size_t(5 + step % 4) << (2 + step / 4)) * wordBytes;
}

static_assert(getSizeClass(maxSmallBytes) == numSizeClasses - 1);
static_assert(getClassBytes(numSizeClasses - 1) == maxSmallBytes);

/// The size of the block that a request for `bytes` gets.
constexpr size_t roundUpBlockBytes(size_t bytes) {
  if (usesMalloc)
    return bytes;
  if (bytes <= maxSmallBytes)
    return getClassBytes(getSizeClass(bytes));
  return roundUpToPages(bytes + largeBlockOffset) - largeBlockOffset;
}

[[gnu::cold, gnu::returns_nonnull]] void *
allocateSlowly(LamforkHeap &heap, size_t bytes, const LamforkSite *site);
[[gnu::cold]] void freeSlowly(LamforkHeap &heap, void *block, size_t bytes);

/// For a block that may have come from another worker. On top of a free list it
/// would be reused for good, as would its neighbours there, and the two workers
/// would fight over their cache line.
void freeForeignBlock(LamforkHeap &heap, void *block, size_t bytes);

// Links are copied as bytes, since they overlay objects of other types.
inline void *popBlock(LamforkFreeList &list) {
  void *block = list.head;
  std::memcpy(static_cast<void *>(&list.head), block, sizeof(void *));
  ++list.room;
  return block;
}

inline void pushBlock(LamforkFreeList &list, void *block) {
  std::memcpy(block, static_cast<void *>(&list.head), sizeof(void *));
  list.head = block;
  --list.room;
}

/// Ends the program with an error at `site` if there is no memory.
[[gnu::always_inline]] inline void *
allocateBlock(LamforkHeap &heap, size_t bytes,
              const LamforkSite *site = nullptr) {
  if (bytes <= maxSmallBytes)
    if (LamforkFreeList &list = heap.lists[getSizeClass(bytes)]; list.head)
        [[likely]]
      return popBlock(list);
  return allocateSlowly(heap, bytes, site);
}

/// The list that can take a free block of this size, if there is one.
[[gnu::always_inline]] inline LamforkFreeList *
findListWithRoom(LamforkHeap &heap, size_t bytes) {
  if (bytes > maxSmallBytes)
    return nullptr;
  LamforkFreeList &list = heap.lists[getSizeClass(bytes)];
  return list.room != 0 ? &list : nullptr;
}

[[gnu::always_inline]] inline void freeBlock(LamforkHeap &heap, void *block,
                                             size_t bytes) {
  if (LamforkFreeList *list = findListWithRoom(heap, bytes)) [[likely]]
    return pushBlock(*list, block);
  freeSlowly(heap, block, bytes);
}

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_HEAP_BLOCKS_H
