// The slow paths of reference counting: shared counts, and freeing.

#include "Heap/Blocks.h"
#include "Heap/Objects.h"
#include "Heap/Pending.h"

#include <utility>

using namespace lamfork;
using namespace lamfork::runtime;

static constexpr LamforkLayout byteLayout = {1, 0, LayoutKind::Buffer, nullptr};

const LamforkLayout *runtime::layouts = &byteLayout;

constinit LamforkBuffer runtime::constantBuffer = {
    {INT32_MIN, byteBufferLayout, 0}, nullptr, nullptr};

void lamfork_set_layouts(const LamforkLayout *table) { layouts = table; }

void runtime::retainShared(LamforkObject *object) {
  // The caller has a reference already, so this orders nothing.
  __atomic_fetch_sub(&object->count, 1, __ATOMIC_RELAXED);
}

void runtime::retainShared(LamforkFiber *fiber, LamforkObject *object) {
  if (LamforkHeapCache *cache = fiber->heap->cache) [[likely]] {
    SpareCounts::Slot &slot = cache->spareCounts.find(object);
    if (slot.object == object && slot.count != 0) [[likely]] {
      --slot.count;
      return;
    }
    slot.retained = object;
  }
  __atomic_fetch_sub(&object->count, 1, __ATOMIC_RELAXED);
}

/// The heap's spare counts of `object`, if it has any.
static int32_t *findSpareCounts(LamforkHeap &heap,
                                const LamforkObject *object) {
  if (!heap.hasSpareCounts)
    return nullptr;
  SpareCounts::Slot &slot = heap.cache->spareCounts.find(object);
  return slot.object == object ? &slot.count : nullptr;
}

/// Whether the caller's reference to a shared object is the last one. If so,
/// the heap's spare counts of it are gone.
static bool takeLast(LamforkHeap &heap, const LamforkObject *object) {
  int32_t *spare = findSpareCounts(heap, object);
  if (!hasSharedCount(object, spare ? 1 + *spare : 1))
    return false;
  if (spare)
    *spare = 0;
  return true;
}

bool lamfork_is_last(LamforkFiber *fiber, const LamforkObject *object) {
  if (!object)
    return false;
  int32_t *spare = findSpareCounts(*fiber->heap, object);
  return peekCount(object) == 1 ||
         hasSharedCount(object, spare ? 1 + *spare : 1);
}

bool runtime::claimShared(LamforkHeap &heap, LamforkObject *object) {
  if (!takeLast(heap, object))
    return false;
  object->count = 1;
  return true;
}

/// Drops `count` references, and tells whether they were the last. The release
/// publishes our reads and writes to whoever frees or claims the object, and
/// the acquire does the converse if that is us.
static bool dropShared(LamforkObject *object, int32_t count) {
  return __atomic_fetch_add(&object->count, count, __ATOMIC_ACQ_REL) == -count;
}

/// Drops a reference, and tells whether it was the last.
[[gnu::always_inline]] static inline bool dropReference(LamforkHeap &heap,
                                                        LamforkObject *object) {
  int32_t count = peekCount(object);
  if (count == 1) [[likely]]
    return true;
  if (count > 1) {
    object->count = count - 1;
    return false;
  }
  return count > immortalCount &&
         (takeLast(heap, object) || dropShared(object, 1));
}

/// Whether a dead cell is a closure that was shared, as those of forks are.
static bool isForeign(const LamforkObject *cell, const LamforkLayout &layout) {
  return layout.kind == LayoutKind::Closure && peekCount(cell) != 1;
}

[[gnu::always_inline]] static inline void
freeCell(LamforkHeap &heap, LamforkObject *cell, const LamforkLayout &layout) {
  if (isForeign(cell, layout)) [[unlikely]]
    return freeForeignBlock(heap, cell, cellHeaderBytes + layout.bytes);
  freeBlock(heap, cell, cellHeaderBytes + layout.bytes);
}

/// Frees `cell`, which has `count` references, and goes on while the next to
/// die has its layout, as in a list or a tree. The layout and the free list
/// then stay in registers. Gives that next object, if there is one.
template <size_t count>
[[gnu::always_inline]] static inline LamforkObject *
destroyAlike(LamforkHeap &heap, LamforkObject *cell,
             const LamforkLayout &layout, LamforkFreeList &home,
             Pending &pending) {
  std::array<uint32_t, count> words;
  std::copy_n(layout.references, count, words.begin());
  uint16_t index = cell->layout;
  LamforkFreeList list = home;
  do {
    LamforkObject *next = nullptr;
    for (uint32_t word : words)
      if (auto *child = loadWord<LamforkObject *>(getPayload(cell), word);
          child && dropReference(heap, child)) {
        if (next)
          pending.push(next);
        next = child;
      }
    pushBlock(list, cell);
    cell = next ? next : pending.pop();
  } while (cell && cell->layout == index && list.room != 0);
  home = list;
  return cell;
}

/// Frees an object that has references, and all that dies with it. The last
/// child goes first, so the free lists hand out a tree's cells in the same
/// order again.
[[gnu::noinline]] static void destroy(LamforkHeap &heap,
                                      LamforkObject *object) {
  static constexpr size_t elementsPerTurn = 64;
  const LamforkLayout *table = layouts;
  Pending pending(heap);
  auto drop = [&](LamforkObject *child) {
    if (dropReference(heap, child))
      pending.push(child);
  };
  // A few elements at a time keep the stack short.
  auto shrink = [&](LamforkBuffer *buffer, const LamforkLayout &layout) {
    size_t owned = layout.numReferences ? buffer->end - getStart(buffer) : 0;
    if (owned == 0) {
      if (Part *part = asPart(buffer))
        drop(asObject(part->parent));
      return freeBlock(heap, buffer, getBlockBytes(buffer));
    }
    pending.push(asObject(buffer));
    char *end = buffer->end;
    buffer->end -= std::min(owned, elementsPerTurn * layout.bytes);
    forEachReference(buffer->end, end, layout, drop);
  };
  while (object) {
    const LamforkLayout &layout = table[object->layout];
    if (layout.kind == LayoutKind::Buffer) {
      shrink(asBuffer(object), layout);
      object = pending.pop();
      continue;
    }
    LamforkFreeList *list =
        isForeign(object, layout)
            ? nullptr
            : findListWithRoom(heap, cellHeaderBytes + layout.bytes);
    if (list && layout.numReferences == 1) {
      object = destroyAlike<1>(heap, object, layout, *list, pending);
    } else if (list && layout.numReferences == 2) {
      object = destroyAlike<2>(heap, object, layout, *list, pending);
    } else {
      forEachReference(getPayload(object), layout, drop);
      freeCell(heap, object, layout);
      object = pending.pop();
    }
  }
}

[[gnu::always_inline]] static inline void freeObject(LamforkHeap &heap,
                                                     LamforkObject *object) {
  const LamforkLayout &layout = getLayout(object);
  bool isBuffer = layout.kind == LayoutKind::Buffer;
  if (layout.numReferences != 0 || (isBuffer && asPart(asBuffer(object))))
    return destroy(heap, object);
  if (isBuffer)
    return freeBlock(heap, object, getBlockBytes(asBuffer(object)));
  freeCell(heap, object, layout);
}

void runtime::releaseNow(LamforkHeap &heap, LamforkObject *object) {
  if (dropReference(heap, object))
    freeObject(heap, object);
}

static void giveBack(LamforkHeap &heap, SpareCounts::Slot &slot) {
  int32_t count = std::exchange(slot.count, 0);
  if (count != 0 && dropShared(slot.object, count))
    freeObject(heap, slot.object);
}

void runtime::giveBackSpareCounts(LamforkHeap &heap) {
  onWorkerStack([&] {
    for (SpareCounts::Slot &slot : heap.cache->spareCounts.slots) {
      giveBack(heap, slot);
      slot = {};
    }
  });
  heap.hasSpareCounts = false;
}

[[gnu::noinline]] static void keepOrRelease(LamforkHeap &heap,
                                            LamforkObject *object) {
  SpareCounts::Slot &slot = getCache(heap).spareCounts.find(object);
  if (slot.retained != object)
    return releaseNow(heap, object);
  // This may drop other references to the object, so it comes first.
  if (slot.object != object)
    giveBack(heap, slot);
  if (takeLast(heap, object))
    return freeObject(heap, object);
  slot.object = object;
  ++slot.count;
  heap.hasSpareCounts = true;
}

/// The usual case calls nothing, and so needs no frame.
[[gnu::noinline]] static void releaseShared(LamforkHeap &heap,
                                            LamforkObject *object) {
  if (heap.hasSpareCounts)
    if (SpareCounts::Slot &slot = heap.cache->spareCounts.find(object);
        slot.object == object && peekCount(object) < -1 - slot.count)
        [[likely]] {
      ++slot.count;
      return;
    }
  keepOrRelease(heap, object);
}

void runtime::releaseSlowly(LamforkFiber *fiber, LamforkObject *object) {
  if (peekCount(object) != 1)
    return releaseShared(*fiber->heap, object);
  freeObject(*fiber->heap, object);
}

void lamfork_release_value(LamforkFiber *fiber, const int64_t *words,
                           const LamforkLayout *layout) {
  forEachReference(words, *layout, [&](LamforkObject *object) {
    lamfork_release(fiber, object);
  });
}

void lamfork_retain_elements(uint32_t layout, const char *data,
                             int64_t length) {
  forEachReference(data, data + length * layouts[layout].bytes, layouts[layout],
                   lamfork_retain);
}
