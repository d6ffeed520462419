// Cuts a unique buffer into parts that are each unique, and joins them again.
//
// The parts are the ends of a tree. Its inner nodes are the buffers that were
// cut, and only count, so workers that cut and join different parts touch
// different counts. Any path to the root keeps the memory alive, which lets
// neighbours join whatever their parents are.

#include "Heap/Parts.h"

#include "Heap/Blocks.h"
#include "Heap/Objects.h"

using namespace lamfork;
using namespace lamfork::runtime;

/// From here on, a cut adds to its parent's parts. That bounds both the walk to
/// the root, and the inner nodes that one part can keep alive.
static constexpr int64_t maxDepth = 40;

LamforkBuffer *runtime::getWhole(LamforkBuffer *buffer) {
  while (Part *part = asPart(buffer))
    buffer = part->parent;
  return buffer;
}

/// Frees the inner nodes above a unique part that have no other part left.
/// Gives whether it is the only part of the whole.
[[gnu::always_inline]] static inline bool skipLoneAncestors(LamforkHeap &heap,
                                                            Part *part) {
  while (hasSharedCount(asObject(part->parent), 1)) {
    Part *parent = asPart(part->parent);
    if (!parent) {
      part->limit = part->parent->limit;
      return true;
    }
    part->parent = parent->parent;
    part->depth = parent->depth;
    freeBlock(heap, parent, sizeof(Part));
  }
  return false;
}

void lamfork_buffer_split(LamforkFiber *fiber, LamforkBuffer *buffer, char *cut,
                          LamforkBuffer **sides) {
  LamforkHeap &heap = *fiber->heap;
  sides[0] = sides[1] = buffer;
  if (!buffer || getLayout(asObject(buffer)).bytes == 0 ||
      !claim(heap, asObject(buffer)))
    return lamfork_retain(asObject(buffer));

  Part *part = asPart(buffer);
  if (part)
    skipLoneAncestors(heap, part);
  LamforkObject header = {1, buffer->header.layout,
                          uint16_t(buffer->header.tag | IsPart)};
  Part left = {
      {header, cut, cut}, getStart(buffer), buffer, part ? part->depth + 1 : 1};
  Part right = {{header, buffer->limit, buffer->end}, cut, buffer, left.depth};
  if (left.depth <= maxDepth) {
    sides[0] = new (allocateBlock(heap, sizeof(Part))) Part(left);
    buffer->end = left.start;
    buffer->header.count = -2;
  } else {
    part->limit = part->end = cut;
    right.parent = part->parent;
    right.depth = part->depth;
    // The part has a reference already, so this orders nothing.
    __atomic_fetch_sub(&part->parent->header.count, 1, __ATOMIC_RELAXED);
  }
  sides[1] = new (allocateBlock(heap, sizeof(Part))) Part(right);
}

/// Makes both parts share their elements, or neither, whichever is less work.
static void agreeOnSharing(LamforkFiber *fiber, Part *left, Part *right) {
  if (hasFlag(left, SharesElements) == hasFlag(right, SharesElements))
    return;
  auto [marked, plain] = hasFlag(left, SharesElements) ? std::pair(left, right)
                                                       : std::pair(right, left);
  if (plain->end - plain->start <= marked->end - marked->start)
    shareElements(fiber, plain);
  else
    marked->header.tag &= ~SharesElements;
}

bool runtime::joinParts(LamforkFiber *fiber, LamforkSlice &prefix,
                        const LamforkSlice &suffix) {
  LamforkHeap &heap = *fiber->heap;
  Part *left = asPart(prefix.buffer), *right = asPart(suffix.buffer);
  // No two blocks have elements that touch, so these are parts of one whole.
  if (!left || !right || left->limit != suffix.data ||
      right->start != suffix.data || !claim(heap, asObject(left)) ||
      !claim(heap, asObject(right)))
    return false;

  agreeOnSharing(fiber, left, right);
  left->limit = right->limit;
  left->end = right->end;
  prefix.length += suffix.length;
  LamforkObject *parent = asObject(right->parent);
  if (left->parent == right->parent && hasSharedCount(parent, 2))
    parent->count = -1;
  else
    releaseNow(heap, parent);
  freeBlock(heap, right, sizeof(Part));

  // A whole buffer owns all elements from its first on.
  if (skipLoneAncestors(heap, left) &&
      left->start == getElements(left->parent)) {
    prefix.buffer = left->parent;
    prefix.buffer->header = {1, left->header.layout,
                             uint16_t(left->header.tag & ~IsPart)};
    prefix.buffer->end = left->end;
    freeBlock(heap, left, sizeof(Part));
  }
  return true;
}
