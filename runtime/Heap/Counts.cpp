// The slow paths of reference counting: shared counts, freeing and sharing.
// Both traversals keep a stack of their own, so a long list takes no C++ stack.

#include "Context/WorkerStack.h"
#include "Heap/Blocks.h"
#include "Heap/HeapCache.h"
#include "Heap/Objects.h"

using namespace lamfork;
using namespace lamfork::runtime;

static constexpr LamforkLayout byteLayout = {1, 0, LayoutKind::Buffer, nullptr};

const LamforkLayout *runtime::layouts = &byteLayout;

void lamfork_set_layouts(const LamforkLayout *table) { layouts = table; }

namespace {
/// The objects that a traversal has yet to visit.
class Pending {
public:
  explicit Pending(LamforkHeap &heap) : storage(getCache(heap).pending) {}

  void push(LamforkObject *object) {
    if (top == end) [[unlikely]] {
      top = grow(storage, top);
      bottom = storage.data();
      end = bottom + storage.size();
    }
    *top++ = object;
  }

  /// Null if there are none.
  LamforkObject *pop() { return top == bottom ? nullptr : *--top; }

private:
  [[gnu::cold, gnu::noinline]] static LamforkObject **
  grow(std::vector<LamforkObject *> &storage, LamforkObject **top) {
    size_t used = top - storage.data();
    onWorkerStack([&] { storage.resize(std::max<size_t>(256, 2 * used)); });
    return storage.data() + used;
  }

  std::vector<LamforkObject *> &storage;
  LamforkObject **bottom = storage.data();
  LamforkObject **top = bottom;
  LamforkObject **end = bottom + storage.size();
};
} // namespace

void runtime::retainShared(LamforkObject *object) {
  // The caller has a reference already, so this orders nothing.
  __atomic_fetch_sub(&object->count, 1, __ATOMIC_RELAXED);
}

bool runtime::claim(LamforkObject *object) {
  if (isLastShared(object))
    object->count = 1;
  return peekCount(object) == 1;
}

/// Drops a reference, and tells whether it was the last.
[[gnu::always_inline]] static inline bool dropReference(LamforkObject *object) {
  int32_t count = peekCount(object);
  if (count == 1) [[likely]]
    return true;
  if (count > 1) {
    object->count = count - 1;
    return false;
  }
  // The release publishes our reads and writes to whoever frees or claims the
  // object, and the acquire does the converse if that is us.
  return count > immortalCount &&
         (isLastShared(object) ||
          __atomic_fetch_add(&object->count, 1, __ATOMIC_ACQ_REL) == -1);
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
    if (dropReference(child))
      pending.push(child);
  };
  for (; object; object = pending.pop()) {
    const LamforkLayout &layout = table[object->layout];
    if (layout.kind != LayoutKind::Buffer) [[likely]] {
      forEachReference(getPayload(object), layout, drop);
      freeBlock(heap, object, cellHeaderBytes + layout.bytes);
      continue;
    }
    LamforkBuffer *buffer = asBuffer(object);
    size_t owned = layout.numReferences ? buffer->end - getElements(buffer) : 0;
    if (owned == 0) {
      freeBlock(heap, buffer, getBlockBytes(buffer));
      continue;
    }
    // A few elements at a time keep the stack short.
    pending.push(object);
    char *end = buffer->end;
    buffer->end -= std::min(owned, elementsPerTurn * layout.bytes);
    forEachReference(buffer->end, end, layout, drop);
  }
}

void runtime::releaseSlowly(LamforkFiber *fiber, LamforkObject *object) {
  if (!dropReference(object))
    return;
  const LamforkLayout &layout = getLayout(object);
  if (layout.numReferences != 0)
    return destroy(*fiber->heap, object);
  freeBlock(*fiber->heap, object,
            layout.kind == LayoutKind::Buffer ? getBlockBytes(asBuffer(object))
                                              : cellHeaderBytes + layout.bytes);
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

void lamfork_share(LamforkFiber *fiber, LamforkObject *object) {
  if (!object || peekCount(object) < 0)
    return;
  Pending pending(*fiber->heap);
  auto mark = [&](LamforkObject *reached) {
    int32_t count = peekCount(reached);
    if (count < 0)
      return;
    reached->count = -count;
    if (getLayout(reached).numReferences != 0)
      pending.push(reached);
  };
  mark(object);
  while ((object = pending.pop())) {
    const LamforkLayout &layout = getLayout(object);
    if (layout.kind == LayoutKind::Buffer)
      forEachReference(getElements(asBuffer(object)), asBuffer(object)->end,
                       layout, mark);
    else
      forEachReference(getPayload(object), layout, mark);
  }
}

/// A unique object simply changes hands. That is looked for only near the root:
/// marking the rest lets a value that is sent on and on be traversed once.
template <unsigned Depth>
static void handOver(LamforkFiber *fiber, const void *value,
                     const LamforkLayout &layout) {
  forEachReference(value, layout, [&](LamforkObject *object) {
    if (peekCount(object) == 1) {
      const LamforkLayout &inner = getLayout(object);
      if (inner.numReferences == 0)
        return;
      if constexpr (Depth > 0)
        if (inner.kind != LayoutKind::Buffer)
          return handOver<Depth - 1>(fiber, getPayload(object), inner);
    }
    lamfork_share(fiber, object);
  });
}

void lamfork_share_value(LamforkFiber *fiber, const int64_t *words,
                         const LamforkLayout *layout) {
  handOver<1>(fiber, words, *layout);
}
