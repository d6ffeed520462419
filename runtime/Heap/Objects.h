// Access to the counts and the contents of heap objects.

#ifndef LAMFORK_RUNTIME_HEAP_OBJECTS_H
#define LAMFORK_RUNTIME_HEAP_OBJECTS_H

#include "lamfork/Runtime/Heap.h"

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

/// Whether the caller's reference to a shared object is the last one. The
/// acquire pairs with the release by which the other locations dropped theirs.
inline bool isLastShared(const LamforkObject *object) {
  return __atomic_load_n(&object->count, __ATOMIC_ACQUIRE) == -1;
}

[[gnu::cold]] void retainShared(LamforkObject *object);

/// Drops a reference that is shared or is the last one.
void releaseSlowly(LamforkFiber *fiber, LamforkObject *object);

/// Whether the caller has the only reference. If so, it is no longer shared.
bool claim(LamforkObject *object);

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

inline size_t getBlockBytes(LamforkBuffer *buffer) {
  return buffer->limit - reinterpret_cast<char *>(buffer);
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
