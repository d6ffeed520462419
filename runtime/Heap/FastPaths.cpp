// The operations on values that inline into generated code.

#include "Heap/Blocks.h"
#include "Heap/Objects.h"
#include "lamfork/Runtime/Text.h"

using namespace lamfork;
using namespace lamfork::runtime;

template <typename... Fiber>
[[gnu::always_inline]] static void retain(LamforkObject *object,
                                          Fiber... fiber) {
  if (!object)
    return;
  int32_t count = peekCount(object);
  if (count > 0) [[likely]]
    object->count = int32_t(uint32_t(count) + 1);
  else if (count > immortalCount)
    retainShared(fiber..., object);
}

[[gnu::always_inline]] void lamfork_retain(LamforkObject *object) {
  retain(object);
}

[[gnu::always_inline]] void lamfork_retain_cheaply(LamforkFiber *fiber,
                                                   LamforkObject *object) {
  retain(object, fiber);
}

[[gnu::always_inline]] void lamfork_release(LamforkFiber *fiber,
                                            LamforkObject *object) {
  if (!object)
    return;
  int32_t count = peekCount(object);
  if (count > 1)
    object->count = count - 1;
  else if (count > immortalCount)
    releaseSlowly(fiber, object);
}

[[gnu::always_inline]] bool lamfork_is_unique(const LamforkObject *object) {
  return object && peekCount(object) == 1;
}

[[gnu::always_inline]] LamforkObject *lamfork_cell_new(LamforkFiber *fiber,
                                                       uint32_t layout,
                                                       uint32_t tag,
                                                       uint64_t words) {
  void *block =
      allocateBlock(*fiber->heap, cellHeaderBytes + words * wordBytes);
  return new (block) LamforkObject{1, uint16_t(layout), uint16_t(tag)};
}

[[gnu::always_inline]] void
lamfork_cell_free(LamforkFiber *fiber, LamforkObject *cell, uint64_t words) {
  freeBlock(*fiber->heap, cell, cellHeaderBytes + words * wordBytes);
}

[[gnu::always_inline]] bool
lamfork_buffer_move_cut(LamforkBuffer *left, char *leftEnd,
                        LamforkBuffer *right, char *rightData, char *cut) {
  if (!lamfork_is_unique(asObject(left)) || !lamfork_is_unique(asObject(right)))
    return false;
  Part *next = asPart(right);
  if (!next || left->header.tag != right->header.tag || leftEnd != rightData ||
      left->limit != rightData || next->start != rightData)
    return false;
  left->limit = left->end = next->start = cut;
  return true;
}

/// Compares a `Word` at each end, which covers up to twice its size.
template <typename Word>
static bool areEndsEqual(const char *first, const char *second, size_t length) {
  auto differ = [&](size_t offset) {
    Word a, b;
    std::memcpy(&a, first + offset, sizeof(Word));
    std::memcpy(&b, second + offset, sizeof(Word));
    return a ^ b;
  };
  return (differ(0) | differ(length - sizeof(Word))) == 0;
}

bool lamfork_string_equal(LamforkFiber *, const char *first,
                          int64_t firstLength, const char *second,
                          int64_t secondLength) {
  if (firstLength != secondLength)
    return false;
  // Most keys are this short, and a call would cost more than the comparison.
  if (firstLength >= 8 && firstLength <= 16)
    return areEndsEqual<uint64_t>(first, second, firstLength);
  if (firstLength >= 4 && firstLength < 8)
    return areEndsEqual<uint32_t>(first, second, firstLength);
  return std::string_view(first, firstLength) ==
         std::string_view(second, firstLength);
}

int64_t lamfork_string_compare(LamforkFiber *, const char *first,
                               int64_t firstLength, const char *second,
                               int64_t secondLength) {
  int order = std::string_view(first, firstLength)
                  .compare({second, size_t(secondLength)});
  return (order > 0) - (order < 0);
}

int64_t lamfork_hash_bytes(LamforkFiber *, const char *bytes, int64_t length) {
  return int64_t(hashBytes({bytes, size_t(length)}));
}

bool lamfork_locset_contains(LamforkFiber *, const LamforkName *names,
                             int64_t length, LamforkName name) {
  return std::binary_search(names, names + length, name);
}
