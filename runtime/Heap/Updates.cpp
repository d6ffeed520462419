// New buffers, and the copies that an update needs when its object is not
// unique.

#include "Heap/Blocks.h"
#include "Heap/Objects.h"

using namespace lamfork;
using namespace lamfork::runtime;

/// No machine has this much, and sizes below it cannot overflow.
static constexpr uint64_t maxBufferBytes = uint64_t(1) << 48;
/// The room of a buffer when it first grows.
static constexpr size_t minGrownBytes = 40;

static size_t getBytes(const LamforkSite *site, const LamforkLayout &layout,
                       uint64_t length) {
  uint64_t bytes = 0;
  if (__builtin_mul_overflow(length, layout.bytes, &bytes) ||
      bytes > maxBufferBytes)
    lamfork_out_of_memory(nullptr, site);
  return bytes;
}

/// A buffer that owns `usedBytes` of elements and has room for `roomBytes`.
static LamforkBuffer *allocateBuffer(LamforkFiber *fiber,
                                     const LamforkSite *site, uint32_t layout,
                                     size_t usedBytes, size_t roomBytes) {
  size_t bytes = roundUpBlockBytes(bufferHeaderBytes + roomBytes);
  char *block = static_cast<char *>(allocateBlock(*fiber->heap, bytes, site));
  // Buffers are freed in no order, so the next free block is seldom in cache.
  if (bytes <= maxSmallBytes)
    __builtin_prefetch(fiber->heap->lists[getSizeClass(bytes)].head);
  return new (block) LamforkBuffer{{1, uint16_t(layout), 0},
                                   block + bytes,
                                   block + bufferHeaderBytes + usedBytes};
}

LamforkBuffer *lamfork_buffer_new(LamforkFiber *fiber, const LamforkSite *site,
                                  uint32_t layout, int64_t length) {
  if (length < 0)
    lamfork_fail_format(fiber, site, "the length %ld is negative", length, 0,
                        0);
  size_t bytes = getBytes(site, layouts[layout], length);
  LamforkBuffer *buffer = allocateBuffer(fiber, site, layout, bytes, bytes);
  if (layouts[layout].numReferences != 0)
    std::memset(getElements(buffer), 0, bytes);
  return buffer;
}

static void releaseElements(LamforkFiber *fiber, const char *start,
                            const char *end, const LamforkLayout &layout) {
  forEachReference(start, end, layout, [&](LamforkObject *object) {
    lamfork_release(fiber, object);
  });
}

LamforkBuffer *lamfork_buffer_own(LamforkFiber *fiber, const LamforkSite *site,
                                  uint32_t layout, LamforkBuffer *buffer,
                                  char *data, int64_t length, int64_t extra) {
  const LamforkLayout &element = layouts[layout];
  size_t bytes = length * element.bytes;
  size_t needed = getBytes(site, element, uint64_t(length) + extra);
  bool isUnique = buffer && claim(asObject(buffer));
  if (isUnique) {
    // Nothing can see the elements after the slice any more.
    releaseElements(fiber, data + bytes, buffer->end, element);
    buffer->end = data + bytes;
    if (needed <= size_t(buffer->limit - data)) {
      buffer->end = data + needed;
      return buffer;
    }
  }

  // Only a buffer that has been outgrown is likely to grow again.
  size_t room = std::max(needed, isUnique ? 2 * bytes : 0);
  if (extra != 0)
    room = std::max(room, minGrownBytes);
  LamforkBuffer *copy = allocateBuffer(fiber, site, layout, needed, room);
  if (bytes != 0)
    std::memcpy(getElements(copy), data, bytes);
  if (isUnique)
    buffer->end = data;
  else
    lamfork_retain_elements(layout, data, length);
  lamfork_release(fiber, asObject(buffer));
  return copy;
}

LamforkObject *lamfork_cell_own(LamforkFiber *fiber, LamforkObject *cell) {
  if (claim(cell))
    return cell;
  const LamforkLayout &layout = getLayout(cell);
  LamforkObject *copy =
      lamfork_cell_new(fiber, cell->layout, cell->tag, layout.words());
  std::memcpy(getPayload(copy), getPayload(cell), layout.bytes);
  forEachReference(getPayload(copy), layout, lamfork_retain);
  lamfork_release(fiber, cell);
  return copy;
}
