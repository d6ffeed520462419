// Access to the counts and the contents of heap objects.

#ifndef LAMFORK_RUNTIME_HEAP_OBJECTS_H
#define LAMFORK_RUNTIME_HEAP_OBJECTS_H

#include "Support/Machine.h"
#include "lamfork/Runtime/Heap.h"

#include <array>
#include <cstring>
#include <span>

namespace lamfork::runtime {

static_assert(sizeof(LamforkObject) == cellHeaderBytes);
static_assert(offsetof(LamforkObject, tag) == tagOffset);
static_assert(sizeof(LamforkBuffer) == bufferHeaderBytes);
static_assert(offsetof(LamforkBuffer, limit) == bufferLimitOffset);
static_assert(offsetof(LamforkBuffer, end) == bufferEndOffset);

/// The table given to lamfork_set_layouts.
extern const LamforkLayout *layouts;

inline const LamforkLayout &getLayout(const LamforkObject *object) {
  return layouts[object->layout];
}

/// Reads a count that other threads may be changing. They only change negative
/// counts into negative ones, so whichever value is read leads to the atomic
/// path. The read is plain because LLVM moves no access across an atomic one.
inline int32_t peekCount(const LamforkObject *object) {
#ifdef LAMFORK_SANITIZE_THREAD
  return __atomic_load_n(&object->count, __ATOMIC_RELAXED);
#else
  return object->count;
#endif
}

/// Whether a shared object has just `count` references, all of them the
/// caller's. The acquire pairs with the release by which others dropped theirs.
inline bool hasSharedCount(const LamforkObject *object, int32_t count) {
  return __atomic_load_n(&object->count, __ATOMIC_ACQUIRE) == -count;
}

[[gnu::cold]] void retainShared(LamforkObject *object);
void retainShared(LamforkFiber *fiber, LamforkObject *object);

/// Drops a reference that is shared or is the last one.
void releaseSlowly(LamforkFiber *fiber, LamforkObject *object);

/// The same for any reference, and without keeping it as a spare count.
void releaseNow(LamforkHeap &heap, LamforkObject *object);

bool claimShared(LamforkHeap &heap, LamforkObject *object);

/// Whether the caller has the only reference. If so, it is no longer shared.
inline bool claim(LamforkHeap &heap, LamforkObject *object) {
  int32_t count = peekCount(object);
  return count < 0 ? claimShared(heap, object) : count == 1;
}

/// If `word` refers to a unique cell, which another worker made, moves that
/// into a block of this one's.
void adoptCell(LamforkFiber &fiber, int64_t *word);

/// Marks all that the elements of `buffer` refer to as shared.
void shareElements(LamforkFiber *fiber, LamforkBuffer *buffer);

/// The header of one side of a cut. It owns the elements from `start` up to its
/// end, and keeps their memory alive through what was cut. That then owns no
/// elements, and counts its parts atomically.
struct Part : LamforkBuffer {
  char *start;
  LamforkBuffer *parent;
  /// The number of its ancestors.
  int64_t depth;
  /// Headers pass from worker to worker, and each reuses the last that it
  /// freed. Two in one cache line would be fought over for good.
  std::array<int64_t, 2> padding = {};
};
static_assert(sizeof(Part) == CacheLineBytes);

inline bool hasFlag(const LamforkBuffer *buffer, BufferFlag flag) {
  return buffer->header.tag & flag;
}

/// Null for a whole buffer.
inline Part *asPart(LamforkBuffer *buffer) {
  return hasFlag(buffer, IsPart) ? static_cast<Part *>(buffer) : nullptr;
}

/// The buffer of all constant data.
extern LamforkBuffer constantBuffer;

inline bool isConstant(const LamforkBuffer *buffer) { return !buffer->limit; }

inline char *getPayload(LamforkObject *cell) {
  return reinterpret_cast<char *>(cell + 1);
}
inline char *getElements(LamforkBuffer *buffer) {
  return reinterpret_cast<char *>(buffer + 1);
}
inline LamforkBuffer *asBuffer(LamforkObject *object) {
  return reinterpret_cast<LamforkBuffer *>(object);
}
inline LamforkObject *asObject(LamforkBuffer *buffer) {
  return reinterpret_cast<LamforkObject *>(buffer);
}

/// The first element that the buffer owns.
inline char *getStart(LamforkBuffer *buffer) {
  Part *part = asPart(buffer);
  return part ? part->start : getElements(buffer);
}

inline size_t getBlockBytes(LamforkBuffer *buffer) {
  return asPart(buffer) ? sizeof(Part)
                        : buffer->limit - reinterpret_cast<char *>(buffer);
}

inline std::span<const uint32_t> getReferences(const LamforkLayout &layout) {
  return {layout.references, layout.numReferences};
}

template <typename T>
T loadWord(const void *value, size_t word) {
  T result;
  std::memcpy(static_cast<void *>(&result),
              static_cast<const char *>(value) + word * wordBytes, wordBytes);
  return result;
}

template <typename T>
void storeWord(char *value, size_t word, T contents) {
  std::memcpy(value + word * wordBytes, static_cast<void *>(&contents),
              wordBytes);
}

/// Calls `visit` on each reference in a flat value that is not null.
template <typename Visit>
[[gnu::always_inline]] inline void
forEachReference(const void *value, const LamforkLayout &layout, Visit visit) {
  for (uint32_t word : getReferences(layout))
    if (auto *object = loadWord<LamforkObject *>(value, word))
      visit(object);
}

/// The same for the elements from `start` up to `end`.
template <typename Visit>
[[gnu::always_inline]] inline void
forEachReference(const char *start, const char *end,
                 const LamforkLayout &layout, Visit visit) {
  if (layout.numReferences != 0)
    for (; start != end; start += layout.bytes)
      forEachReference(start, layout, visit);
}

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_HEAP_OBJECTS_H
