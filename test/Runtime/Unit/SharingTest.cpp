// What sends, parts and spare counts do to the counts of objects.

#include "Heap/SpareCounts.h"
#include "HeapFixture.h"

using namespace lamfork;
using namespace lamfork::runtime;

namespace {
class Sharing : public HeapFixture {
protected:
  static constexpr LamforkLayout oneSlice = {sizeof(LamforkSlice), 1,
                                             LayoutKind::Value, FirstWord};

  LamforkSlice makeStrings(int count) {
    LamforkSlice array = {};
    while (count-- > 0)
      push(array, "text");
    return array;
  }

  void send(LamforkSlice &array) {
    lamfork_share_value(&fiber, wordsOf(array), &oneSlice);
  }

  static int32_t &countOf(const LamforkSlice &slice) {
    return slice.buffer->header.count;
  }

  std::array<LamforkSlice, 2> split(LamforkSlice array, int64_t index) {
    char *cut = array.data + index * sizeof(LamforkString);
    LamforkBuffer *sides[2];
    lamfork_buffer_split(&fiber, array.buffer, cut, sides);
    return {
        {{sides[0], array.data, index}, {sides[1], cut, array.length - index}}};
  }

  LamforkSlice join(LamforkSlice prefix, LamforkSlice suffix) {
    LamforkSlice sides[] = {prefix, suffix};
    lamfork_buffer_append(&fiber, nullptr, Strings, sides, /*exclusive=*/false);
    return sides[0];
  }
};
} // namespace

TEST_F(Sharing, ASecondSendVisitsNoElement) {
  LamforkSlice array = makeStrings(1000);
  send(array);
  EXPECT_EQ(countOf(array), 1);
  int32_t &count = countOf(stringsOf(array)[500]);
  EXPECT_EQ(count, -1);
  count = 1;
  send(array);
  EXPECT_EQ(count, 1);
  release(array);
}

TEST_F(Sharing, StoresAreMarkedUntilAVisitIsCheaper) {
  LamforkSlice array = makeStrings(1000);
  send(array);
  int marked = 0;
  for (int index = 0; hasFlag(array.buffer, SharesElements); ++index) {
    release(stringsOf(array)[index]);
    LamforkString text = stringsOf(array)[index] = makeString("new");
    lamfork_buffer_admit(&fiber, array.buffer, asObject(text.buffer));
    marked += countOf(text) < 0;
  }
  EXPECT_GT(marked, 100);
  EXPECT_LT(marked, 500);
  send(array);
  EXPECT_EQ(countOf(stringsOf(array)[marked]), -1);
  release(array);
}

TEST_F(Sharing, OnlyTheCutBetweenUniqueNeighboursMoves) {
  LamforkSlice array = makeStrings(10);
  auto [left, right] = split(array, 4);
  char *cut = array.data + 7 * sizeof(LamforkString);
  auto moveCut = [&](char *leftEnd) {
    return lamfork_buffer_move_cut(left.buffer, leftEnd, right.buffer,
                                   right.data, cut);
  };
  EXPECT_FALSE(moveCut(left.data));
  lamfork_retain(asObject(right.buffer));
  EXPECT_FALSE(moveCut(right.data));
  release(right);
  ASSERT_TRUE(moveCut(right.data));
  LamforkSlice whole =
      join({left.buffer, left.data, 7}, {right.buffer, cut, 3});
  EXPECT_EQ(whole.buffer, array.buffer);
  release(whole);
}

TEST_F(Sharing, JoinedPartsAreTheWholeAgain) {
  LamforkSlice array = makeStrings(10);
  auto [left, rest] = split(array, 3);
  auto [middle, right] = split(rest, 3);
  EXPECT_EQ(countOf(left) + countOf(middle) + countOf(right), 3);
  send(middle);
  LamforkSlice joined = join(join(left, middle), right);
  EXPECT_EQ(joined.buffer, array.buffer);
  EXPECT_EQ(joined.length, 10);
  EXPECT_EQ(live(), 11);
  release(joined);
}

TEST_F(Sharing, APartFreesOnlyItsOwnElements) {
  auto [left, right] = split(makeStrings(10), 3);
  release(right);
  EXPECT_EQ(live(), 3 + 2);
  EXPECT_EQ(view(stringsOf(left)[2]), "text");
  release(left);
}

TEST_F(Sharing, HeadersDoNotPileUpAsABorderMoves) {
  auto [left, right] = split(makeStrings(1000), 500);
  for (int round = 0; round < 1000; ++round) {
    auto [near, far] = split(right, 1);
    auto [first, last] = split(join(left, near), 500);
    left = first;
    right = join(last, far);
  }
  EXPECT_LT(live(), 1000 + 100);
  release(left);
  release(right);
}

TEST_F(Sharing, SpareCountsAreGivenBack) {
  LamforkString text = makeString("shared");
  LamforkObject *object = asObject(text.buffer);
  lamfork_share(&fiber, object);
  for (int round = 0; round < 3; ++round) {
    lamfork_retain_cheaply(&fiber, object);
    EXPECT_EQ(object->count, -2);
    release(object);
    EXPECT_EQ(object->count, -2);
  }
  EXPECT_TRUE(lamfork_is_last(&fiber, object));
  settleCounts(heap);
  EXPECT_EQ(object->count, -1);
  release(object);
}
