// Marks what several locations may reach, so that its counts change atomically.
// Each object is visited once, however often it is sent.

#include "Heap/Objects.h"
#include "Heap/Pending.h"

using namespace lamfork;
using namespace lamfork::runtime;

/// Marks all that `object` refers to, but not itself.
static void shareContents(LamforkFiber *fiber, LamforkObject *object) {
  Pending pending(*fiber->heap);
  auto mark = [&](LamforkObject *reached) {
    int32_t count = peekCount(reached);
    if (count < 0)
      return;
    reached->count = -count;
    if (getLayout(reached).numReferences != 0)
      pending.push(reached);
  };
  for (; object; object = pending.pop()) {
    const LamforkLayout &layout = getLayout(object);
    LamforkBuffer *buffer = asBuffer(object);
    if (layout.kind != LayoutKind::Buffer) {
      forEachReference(getPayload(object), layout, mark);
    } else if (!hasFlag(buffer, SharesElements)) {
      object->tag |= SharesElements;
      forEachReference(getStart(buffer), buffer->end, layout, mark);
    }
  }
}

void runtime::shareElements(LamforkFiber *fiber, LamforkBuffer *buffer) {
  shareContents(fiber, asObject(buffer));
}

void lamfork_share(LamforkFiber *fiber, LamforkObject *object) {
  if (!object || peekCount(object) < 0)
    return;
  object->count = -object->count;
  if (getLayout(object).numReferences != 0)
    shareContents(fiber, object);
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
      if (inner.kind == LayoutKind::Buffer)
        return shareContents(fiber, object);
      if constexpr (Depth > 0)
        return handOver<Depth - 1>(fiber, getPayload(object), inner);
    }
    lamfork_share(fiber, object);
  });
}

void lamfork_share_value(LamforkFiber *fiber, const int64_t *words,
                         const LamforkLayout *layout) {
  handOver<1>(fiber, words, *layout);
}

/// Clears the flag of a buffer that is not shared itself, once the stores have
/// cost as much as its next send then will. Gives whether the flag is kept.
static bool keepsSharing(LamforkFiber *fiber, LamforkBuffer *buffer,
                         size_t stores) {
  // A store through here is as slow as visiting this many bytes of elements.
  static constexpr size_t bytesPerStore = 128;
  if (peekCount(asObject(buffer)) < 0)
    return true;
  size_t &cost = getCache(*fiber->heap).admissionCost;
  cost += stores * bytesPerStore;
  size_t bytes = buffer->end - getStart(buffer);
  if (cost < bytes)
    return true;
  cost -= bytes;
  buffer->header.tag &= ~SharesElements;
  return false;
}

void lamfork_buffer_admit(LamforkFiber *fiber, LamforkBuffer *buffer,
                          LamforkObject *object) {
  if (keepsSharing(fiber, buffer, 1))
    lamfork_share(fiber, object);
}

void lamfork_buffer_admit_elements(LamforkFiber *fiber, LamforkBuffer *buffer,
                                   const char *data, int64_t length) {
  const LamforkLayout &layout = getLayout(asObject(buffer));
  if (hasFlag(buffer, SharesElements) && keepsSharing(fiber, buffer, length))
    forEachReference(
        data, data + length * layout.bytes, layout,
        [&](LamforkObject *object) { lamfork_share(fiber, object); });
}
