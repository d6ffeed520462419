// New buffers, and the room or the copy that an update needs.

#include "Heap/Blocks.h"
#include "Heap/Copies.h"
#include "Heap/Objects.h"
#include "Heap/Parts.h"

#include <utility>

using namespace lamfork;
using namespace lamfork::runtime;

/// No machine has this much, and sizes below it cannot overflow.
static constexpr uint64_t maxBufferBytes = uint64_t(1) << 48;
/// The room of a buffer when it first grows.
static constexpr size_t minGrownBytes = 40;

/// A shorter suffix is growth, like a push, and no join.
static constexpr size_t minJoinedBytes = 256;

static size_t getBytes(const LamforkSite *site, const LamforkLayout &layout,
                       uint64_t length) {
  uint64_t bytes = 0;
  if (__builtin_mul_overflow(length, layout.bytes, &bytes) ||
      bytes > maxBufferBytes)
    lamfork_out_of_memory(nullptr, site);
  return bytes;
}

/// A buffer that owns `usedBytes` of elements and has room for `roomBytes`.
[[gnu::always_inline]] static inline LamforkBuffer *
allocateBuffer(LamforkFiber *fiber, const LamforkSite *site, uint32_t layout,
               size_t usedBytes, size_t roomBytes) {
  size_t bytes = bufferHeaderBytes + roomBytes;
  unsigned sizeClass = getSizeClass(std::min(bytes, maxSmallBytes));
  LamforkFreeList &list = fiber->heap->lists[sizeClass];
  char *block = nullptr;
  if (bytes <= maxSmallBytes && list.head) [[likely]] {
    bytes = getClassBytes(sizeClass);
    block = static_cast<char *>(popBlock(list));
    // Buffers are freed in no order, so the next free block is seldom in cache.
    __builtin_prefetch(list.head);
  } else {
    bytes = roundUpBlockBytes(bytes);
    block = static_cast<char *>(allocateSlowly(*fiber->heap, bytes, site));
  }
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

void lamfork_fill_from_table(LamforkFiber *, char *elements,
                             const char *table) {
  auto *buffer = reinterpret_cast<LamforkBuffer *>(elements) - 1;
  const LamforkLayout &layout = getLayout(asObject(buffer));
  std::memcpy(elements, table, buffer->end - elements);
  for (char *element = elements; element != buffer->end;
       element += layout.bytes)
    for (uint32_t word : getReferences(layout))
      if (loadWord<int64_t>(element, word) != 0) {
        storeWord(element, word, &constantBuffer);
        storeWord(element, word + 1,
                  table + loadWord<int64_t>(element, word + 1));
      }
}

static void releaseElements(LamforkFiber *fiber, const char *start,
                            const char *end, const LamforkLayout &layout) {
  forEachReference(start, end, layout, [&](LamforkObject *object) {
    lamfork_release(fiber, object);
  });
}

namespace {
/// A slice that is about to be written, and the ways to give it room.
class Update {
public:
  Update(LamforkFiber *fiber, const LamforkSite *site, uint32_t layout,
         const LamforkSlice &slice, int64_t extra)
      : fiber(fiber), site(site), buffer(slice.buffer), data(slice.data),
        bytes(slice.length * layouts[layout].bytes),
        needed(getBytes(site, layouts[layout], uint64_t(slice.length) + extra)),
        layout(layout),
        isUnique(buffer && claim(*fiber->heap, asObject(buffer))) {
    // Nothing can see the elements after the slice any more.
    if (isUnique && layouts[layout].numReferences != 0) {
      char *end = buffer->end;
      wasShort = isShort();
      buffer->end = data + bytes;
      releaseElements(fiber, data + bytes, end, layouts[layout]);
    }
  }

  LamforkBuffer *own() { return isUnique ? buffer : move(needed); }

  LamforkBuffer *grow(bool exclusive) {
    bool fits = hasRoom() && !isShort();
    if (fits && isUnique) {
      buffer->end = data + needed;
      return buffer;
    }
    if (fits && (needed == bytes || (!exclusive && takeRoom())))
      return buffer;
    // A single append to what others hold is more often the last than the
    // first.
    bool isOutgrown = isUnique || (buffer && hasFlag(buffer, WasGrown) &&
                                   loadEnd() == data + bytes);
    LamforkBuffer *grown =
        move(std::max({needed, isOutgrown ? 2 * bytes : 0, minGrownBytes}));
    grown->header.tag |= WasGrown;
    return grown;
  }

  LamforkBuffer *fit() {
    bool canStay = needed == bytes ? !buffer || isConstant(buffer) || isTight()
                                   : isUnique && hasRoom() && isTight();
    size_t room = std::exchange(needed, bytes);
    return canStay ? buffer : move(room);
  }

private:
  /// Others who hold the buffer may be moving it.
  char *loadEnd() const {
    return __atomic_load_n(&buffer->end, __ATOMIC_RELAXED);
  }

  bool hasRoom() const {
    return buffer && !isConstant(buffer) &&
           needed <= size_t(buffer->limit - data);
  }

  /// Whether the slice keeps much more memory alive than it needs.
  bool isShort() const {
    size_t held = asPart(buffer) ? getBlockBytes(getWhole(buffer))
                                 : loadEnd() - getElements(buffer);
    return wasShort || held > wasteFactor * needed + wasteAllowance;
  }

  bool isTight() const {
    return getBlockBytes(getWhole(buffer)) <=
           roundUpBlockBytes(bufferHeaderBytes + needed + needed / 4 +
                             minGrownBytes);
  }

  /// Takes the room behind the slice, unless another has. Those who hold the
  /// buffer do not read there, so this orders nothing.
  bool takeRoom() {
    char *end = data + bytes;
    return __atomic_compare_exchange_n(&buffer->end, &end, data + needed,
                                       /*weak=*/false, __ATOMIC_RELAXED,
                                       __ATOMIC_RELAXED);
  }

  /// Puts the elements into a new buffer.
  LamforkBuffer *move(size_t room) {
    LamforkBuffer *copy = allocateBuffer(fiber, site, layout, needed, room);
    if (bytes != 0)
      std::memcpy(getElements(copy), data, bytes);
    if (isUnique)
      buffer->end = data;
    else
      forEachReference(data, data + bytes, layouts[layout], lamfork_retain);
    // A literal has to be copied once to be of use, and doubling is no fault.
    if (buffer && !isConstant(buffer) && (!isUnique || asPart(buffer)))
      noteCopy(site, bytes);
    lamfork_release(fiber, asObject(buffer));
    return copy;
  }

  LamforkFiber *fiber;
  const LamforkSite *site;
  LamforkBuffer *buffer;
  char *data;
  size_t bytes;
  size_t needed;
  uint32_t layout;
  bool isUnique;
  bool wasShort = false;
};
} // namespace

LamforkBuffer *lamfork_buffer_own(LamforkFiber *fiber, const LamforkSite *site,
                                  uint32_t layout, LamforkBuffer *buffer,
                                  char *data, int64_t length, int64_t extra) {
  // The usual case: numbers that the same location also holds elsewhere.
  if (extra == 0 && buffer && peekCount(asObject(buffer)) > 1 &&
      layouts[layout].numReferences == 0) {
    size_t bytes = length * layouts[layout].bytes;
    LamforkBuffer *copy = allocateBuffer(fiber, site, layout, bytes, bytes);
    --buffer->header.count;
    noteCopy(site, bytes);
    std::memcpy(getElements(copy), data, bytes);
    return copy;
  }
  Update update(fiber, site, layout, {buffer, data, length}, extra);
  return extra == 0 ? update.own() : update.grow(/*exclusive=*/true);
}

LamforkBuffer *lamfork_buffer_grow(LamforkFiber *fiber, const LamforkSite *site,
                                   uint32_t layout, LamforkBuffer *buffer,
                                   char *data, int64_t length, int64_t extra) {
  return Update(fiber, site, layout, {buffer, data, length}, extra)
      .grow(/*exclusive=*/false);
}

LamforkBuffer *lamfork_buffer_fit(LamforkFiber *fiber, const LamforkSite *site,
                                  uint32_t layout, LamforkBuffer *buffer,
                                  char *data, int64_t length, int64_t extra) {
  return Update(fiber, site, layout, {buffer, data, length},
                std::max<int64_t>(extra, 0))
      .fit();
}

/// Joins two slices without a copy, if they meet or one has nothing to add.
static bool joinInPlace(LamforkFiber *fiber, LamforkSlice &prefix,
                        LamforkSlice &suffix, size_t prefixBytes) {
  bool meet = prefix.buffer && suffix.buffer && !isConstant(prefix.buffer) &&
              prefix.data + prefixBytes == suffix.data;
  bool areViews = meet && prefix.buffer == suffix.buffer;
  if (meet && !areViews && joinParts(fiber, prefix, suffix))
    return true;
  // A part that stays where it is can still join its other neighbour.
  if (!areViews && prefix.length == 0 && suffix.buffer && asPart(suffix.buffer))
    std::swap(prefix, suffix);
  else if (!areViews &&
           !(suffix.length == 0 && prefix.buffer && asPart(prefix.buffer)))
    return false;
  prefix.length += suffix.length;
  lamfork_release(fiber, asObject(suffix.buffer));
  return true;
}

void lamfork_buffer_append(LamforkFiber *fiber, const LamforkSite *site,
                           uint32_t layout, LamforkSlice *sides,
                           bool exclusive) {
  LamforkSlice &prefix = sides[0], &suffix = sides[1];
  const LamforkLayout &element = layouts[layout];
  size_t prefixBytes = prefix.length * element.bytes;
  if (joinInPlace(fiber, prefix, suffix, prefixBytes))
    return;

  // A buffer's own elements do not refer to it.
  exclusive &= prefix.buffer != suffix.buffer;
  LamforkBuffer *buffer =
      Update(fiber, site, layout, prefix, suffix.length).grow(exclusive);
  prefix = {buffer, buffer == prefix.buffer ? prefix.data : getElements(buffer),
            prefix.length + suffix.length};
  char *added = prefix.data + prefixBytes;
  size_t addedBytes = suffix.length * element.bytes;
  if (addedBytes != 0)
    std::memcpy(added, suffix.data, addedBytes);
  if (addedBytes >= minJoinedBytes)
    noteCopy(site, addedBytes);
  if (element.numReferences != 0) {
    lamfork_retain_elements(layout, added, suffix.length);
    lamfork_buffer_admit_elements(fiber, buffer, added, suffix.length);
  }
  lamfork_release(fiber, asObject(suffix.buffer));
}

void lamfork_buffer_trim(LamforkFiber *fiber, LamforkBuffer *buffer, char *data,
                         int64_t length, int64_t low, int64_t high) {
  if (!buffer || !claim(*fiber->heap, asObject(buffer)))
    return;
  const LamforkLayout &layout = getLayout(asObject(buffer));
  // The end stays, so that a later append sees how much is wasted.
  for (auto [from, to] :
       {std::pair<int64_t, int64_t>(0, low), {high, length}}) {
    char *start = data + from * layout.bytes, *end = data + to * layout.bytes;
    releaseElements(fiber, start, end, layout);
    std::memset(start, 0, end - start);
  }
}

LamforkObject *lamfork_cell_own(LamforkFiber *fiber, LamforkObject *cell) {
  if (claim(*fiber->heap, cell))
    return cell;
  const LamforkLayout &layout = getLayout(cell);
  LamforkObject *copy =
      lamfork_cell_new(fiber, cell->layout, cell->tag, layout.words());
  std::memcpy(getPayload(copy), getPayload(cell), layout.bytes);
  noteCopy(nullptr, layout.bytes);
  forEachReference(getPayload(copy), layout, lamfork_retain);
  lamfork_release(fiber, cell);
  return copy;
}

void runtime::adoptCell(LamforkFiber &fiber, int64_t *word) {
  auto *cell = loadWord<LamforkObject *>(word, 0);
  if (!lamfork_is_unique(cell) || getLayout(cell).kind == LayoutKind::Buffer)
    return;
  size_t bytes = cellHeaderBytes + getLayout(cell).bytes;
  void *block = std::memcpy(allocateBlock(*fiber.heap, bytes), cell, bytes);
  storeWord(reinterpret_cast<char *>(word), 0, block);
  freeForeignBlock(*fiber.heap, cell, bytes);
}
