// A heap on the test's own thread, and values to put in it.

#ifndef LAMFORK_TEST_RUNTIME_UNIT_HEAPFIXTURE_H
#define LAMFORK_TEST_RUNTIME_UNIT_HEAPFIXTURE_H

#include "Harness.h"
#include "Heap/Objects.h"

#include <string_view>

namespace lamfork::runtime {

class HeapFixture : public testing::Test {
protected:
  enum Layout : uint8_t { Bytes, Strings, Pair, Closure };

  static constexpr uint32_t bothWords[] = {0, 1};
  static constexpr uint32_t secondWord[] = {1};
  static constexpr LamforkLayout table[] = {
      {1, 0, LayoutKind::Buffer, nullptr},
      {sizeof(LamforkString), 1, LayoutKind::Buffer, FirstWord},
      {16, 2, LayoutKind::Value, bothWords},
      {16, 1, LayoutKind::Closure, secondWord}};
  static constexpr LamforkLayout oneReference = {8, 1, LayoutKind::Value,
                                                 FirstWord};

  void SetUp() override { lamfork_set_layouts(table); }
  void TearDown() override { EXPECT_EQ(live(), 0); }

  int64_t live() const { return lamfork_live_objects() - liveAtStart; }

  template <typename Value>
  static int64_t *wordsOf(Value &value) {
    return reinterpret_cast<int64_t *>(&value);
  }

  static std::string_view view(const LamforkSlice &text) {
    return {text.data, size_t(text.length)};
  }

  static LamforkString *stringsOf(const LamforkSlice &array) {
    return reinterpret_cast<LamforkString *>(array.data);
  }

  static LamforkObject *field(LamforkObject *cell, size_t index) {
    return loadWord<LamforkObject *>(getPayload(cell), index);
  }

  LamforkString makeString(std::string_view text) {
    LamforkString result;
    lamfork_string_new(&fiber, text.data(), text.size(), &result);
    return result;
  }

  LamforkObject *makePair(const void *first, const void *second,
                          Layout layout = Pair) {
    LamforkObject *cell =
        lamfork_cell_new(&fiber, layout, /*tag=*/5, /*words=*/2);
    const void *fields[] = {first, second};
    std::memcpy(getPayload(cell), static_cast<void *>(fields), sizeof fields);
    return cell;
  }

  LamforkObject *makeList(int64_t length) {
    LamforkObject *list = nullptr;
    while (length-- > 0)
      list = makePair(nullptr, list);
    return list;
  }

  /// What generated code does before it writes to a slice.
  void own(LamforkSlice &slice, Layout layout, int64_t extra) {
    LamforkBuffer *buffer = lamfork_buffer_own(
        &fiber, nullptr, layout, slice.buffer, slice.data, slice.length, extra);
    slice = {buffer, buffer == slice.buffer ? slice.data : getElements(buffer),
             slice.length + extra};
  }

  void push(LamforkSlice &array, std::string_view text) {
    own(array, Strings, 1);
    stringsOf(array)[array.length - 1] = makeString(text);
  }

  void release(LamforkObject *object) { lamfork_release(&fiber, object); }
  void release(const LamforkSlice &slice) { release(asObject(slice.buffer)); }

  LamforkHeap heap = {};
  LamforkFiber fiber = {&heap, 0};
  int64_t liveAtStart = lamfork_live_objects();
};

} // namespace lamfork::runtime

#endif // LAMFORK_TEST_RUNTIME_UNIT_HEAPFIXTURE_H
