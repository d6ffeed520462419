// The allocator, reference counts, and updates in place.

#include "Heap/Blocks.h"
#include "Heap/Pages.h"
#include "HeapFixture.h"
#include "lamfork/Runtime/Text.h"

#include <set>
#include <sys/mman.h>
#include <thread>

using namespace lamfork;
using namespace lamfork::runtime;

using HeapTest = HeapFixture;

TEST(SizeClassTest, EachSizeGetsTheSmallestClassThatFits) {
  for (size_t bytes = minBlockBytes + 1; bytes <= maxSmallBytes; ++bytes) {
    unsigned sizeClass = getSizeClass(bytes);
    ASSERT_GE(getClassBytes(sizeClass), bytes);
    ASSERT_LT(getClassBytes(sizeClass - 1), bytes);
  }
}

TEST(PagesTest, FreedNeighboursAreJoinedAndReused) {
  constexpr size_t third = 30 << 20;
  char *whole = allocatePages(3 * third);
  freePages(whole, third);
  freePages(whole + 2 * third, third);
  freePages(whole + third, third);
  char *again = allocatePages(3 * third);
  EXPECT_LT(std::abs(again - whole), ptrdiff_t(third));
  freePages(again, 3 * third);
}

TEST(PagesTest, WhatIsLeftOfALargeRunIsUnmappedBeforeAnotherIsMapped) {
  constexpr size_t third = size_t(64) << 20;
  PageAllocator pages;
  char *whole = pages.allocate(3 * third);
  pages.free(whole + third, third);
  char *other = pages.allocate(3 * third);
  EXPECT_EQ(msync(whole + third, third, MS_ASYNC), -1);
  pages.free(other, 3 * third);
  pages.free(whole, third);
  pages.free(whole + 2 * third, third);
}

TEST_F(HeapTest, BlocksOfAllSizesKeepTheirContents) {
  std::vector<LamforkString> strings;
  auto contents = [](size_t size) {
    return std::string(size, char('a' + size % 26));
  };
  for (size_t size = 1; size < 3'000'000; size += 1 + size / 7)
    strings.push_back(makeString(contents(size)));
  EXPECT_EQ(live(), int64_t(strings.size()));
  for (const LamforkString &text : strings) {
    EXPECT_TRUE(view(text) == contents(text.length));
    release(text);
  }
}

TEST_F(HeapTest, AnObjectLivesUntilItsLastReferenceGoes) {
  LamforkObject *leaf = makePair(nullptr, nullptr);
  lamfork_retain(leaf);
  EXPECT_FALSE(lamfork_is_unique(leaf));
  release(makePair(leaf, makePair(nullptr, nullptr)));
  EXPECT_EQ(live(), 1);
  EXPECT_TRUE(lamfork_is_unique(leaf));
  release(leaf);
}

TEST_F(HeapTest, LongChainsAreSharedAndFreedWithoutRecursion) {
  LamforkObject *leaning = nullptr;
  for (int64_t depth = 0; depth < scaled(1'000'000); ++depth)
    leaning = makePair(makePair(nullptr, nullptr), leaning);
  lamfork_share(&fiber, leaning);
  EXPECT_EQ(field(field(leaning, 1), 0)->count, -1);
  release(leaning);
}

TEST_F(HeapTest, ACountThatOverflowsSticks) {
  LamforkObject object = {INT32_MAX, Pair, 0};
  lamfork_retain(&object);
  lamfork_retain(&object);
  release(&object);
  EXPECT_EQ(object.count, INT32_MIN);
}

TEST_F(HeapTest, HandingOverMarksOnlyWhatTheSenderCanStillReach) {
  LamforkString moved = makeString("moved");
  LamforkString kept = makeString("kept");
  lamfork_retain(asObject(kept.buffer));
  LamforkObject *pair = makePair(moved.buffer, kept.buffer);
  lamfork_share_value(&fiber, wordsOf(pair), &oneReference);
  EXPECT_EQ(pair->count, 1);
  EXPECT_EQ(moved.buffer->header.count, 1);
  EXPECT_EQ(kept.buffer->header.count, -2);
  lamfork_release_value(&fiber, wordsOf(pair), &oneReference);
  release(kept);
}

TEST_F(HeapTest, ThreadsCountASharedObjectAndTheLastFreesIt) {
  LamforkObject *list = makeList(100);
  lamfork_share(&fiber, list);
  std::vector<std::jthread> threads;
  for (int thread = 0; thread < 4; ++thread) {
    lamfork_retain(list);
    threads.emplace_back([list] {
      LamforkHeap ownHeap = {};
      LamforkFiber ownFiber = {&ownHeap, 0};
      for (int64_t round = 0; round < scaled(100'000); ++round) {
        lamfork_retain(field(list, 1));
        lamfork_release(&ownFiber, field(list, 1));
      }
      lamfork_release(&ownFiber, list);
    });
  }
  release(list);
  threads.clear();
  EXPECT_EQ(live(), 0);
}

#ifndef LAMFORK_SANITIZE
TEST_F(HeapTest, TheBlockOfAnAdoptedCellIsNotReusedAtOnce) {
  for (int round = 0; round < 10'000; ++round) {
    LamforkObject *list = makeList(2), *tail = field(list, 1);
    auto word = reinterpret_cast<int64_t>(list);
    adoptCell(fiber, &word);
    auto *adopted = loadWord<LamforkObject *>(&word, 0);
    LamforkObject *next = makeList(1);
    ASSERT_EQ(field(adopted, 1), tail);
    ASSERT_NE(adopted, list);
    ASSERT_NE(next, list);
    release(adopted);
    release(next);
  }
  EXPECT_EQ(live(), 0);
}

TEST_F(HeapTest, MemoryThatAnotherHeapFreesComesBack) {
  LamforkHeap consumerHeap = {};
  LamforkFiber consumer = {&consumerHeap, 0};
  std::set<uintptr_t> pages;
  // This allocates 240 MB in all.
  for (int round = 0; round < 10'000; ++round) {
    LamforkObject *list = makeList(1000);
    pages.insert(reinterpret_cast<uintptr_t>(list) >> 20);
    lamfork_release(&consumer, list);
  }
  EXPECT_LT(pages.size(), 100U);
}
#endif

TEST_F(HeapTest, AnUpdateCopiesOnlyWhatOthersCanSee) {
  LamforkSlice text = makeString("abcdef");
  LamforkSlice part = {text.buffer, text.data + 2, 3};
  lamfork_retain(asObject(text.buffer));
  own(part, Bytes, 0);
  part.data[0] = 'X';
  EXPECT_EQ(view(part), "Xde");
  EXPECT_EQ(view(text), "abcdef");

  // A shared buffer whose count is back at one is as good as a new one.
  lamfork_share(&fiber, asObject(text.buffer));
  LamforkBuffer *before = text.buffer;
  own(text, Bytes, 0);
  EXPECT_EQ(text.buffer, before);
  EXPECT_TRUE(lamfork_is_unique(asObject(text.buffer)));
  release(text);
  release(part);
}

TEST_F(HeapTest, PushesMoveAnArrayOnlyNowAndThen) {
  LamforkSlice array = {};
  int moves = 0;
  for (int index = 0; index < 10'000; ++index) {
    LamforkBuffer *before = array.buffer;
    push(array, std::to_string(index));
    moves += array.buffer != before;
  }
  EXPECT_LE(moves, 16);
  EXPECT_EQ(view(stringsOf(array)[1234]), "1234");
  release(array);
}

TEST_F(HeapTest, PushingOntoASliceDropsTheElementsOutsideIt) {
  LamforkSlice array = {};
  for (const char *text : {"a", "b", "c", "d"})
    push(array, text);
  array = {array.buffer, array.data + sizeof(LamforkString), 1};
  for (int index = 0; index < 100; ++index)
    push(array, "x");
  EXPECT_EQ(view(stringsOf(array)[0]), "b");
  EXPECT_EQ(live(), 1 + 101);
  release(array);
}

TEST_F(HeapTest, OwningACellThatOthersSeeCopiesIt) {
  LamforkObject *list = makeList(2);
  EXPECT_EQ(lamfork_cell_own(&fiber, list), list);
  lamfork_retain(list);
  LamforkObject *copy = lamfork_cell_own(&fiber, list);
  EXPECT_NE(copy, list);
  EXPECT_EQ(copy->tag, list->tag);
  EXPECT_EQ(field(copy, 1)->count, 2);
  release(copy);
  release(list);
}

TEST_F(HeapTest, QuotingEscapesWhatTheLanguageDoes) {
  using namespace std::literals;
  std::string_view plain = "a\\\"\n\r\t\0'"sv;
  LamforkString quoted;
  lamfork_quote(&fiber, plain.data(), plain.size(), &quoted);
  EXPECT_EQ(view(quoted), R"("a\\\"\n\r\t\0'")");
  release(quoted);
}

TEST_F(HeapTest, ASetIsSortedAndHasNoRepeatsOrNobody) {
  std::vector<LamforkName> names = {7, 0, 2, 7, 1};
  names.resize(lamfork_locset_normalize(&fiber, names.data(), names.size()));
  EXPECT_EQ(names, (std::vector<LamforkName>{1, 2, 7}));
  EXPECT_TRUE(lamfork_locset_contains(&fiber, names.data(), names.size(), 2));
  EXPECT_FALSE(lamfork_locset_contains(&fiber, names.data(), names.size(), 3));
}

TEST(HeapDeathTest, ALengthBeyondAnyMemoryIsAnErrorAtItsPlace) {
  auto allocate = [](LamforkFiber *fiber) {
    lamfork_buffer_new(fiber, &TestSite, byteBufferLayout, INT64_MAX);
  };
  EXPECT_EXIT(runLocations(withWorkers(1), {allocate}),
              testing::ExitedWithCode(70),
              "^test.lfk:3:7: runtime error at A: out of memory");
}

TEST(TextTest, FloatsPrintAsPythonsRepr) {
  EXPECT_EQ(formatFloat(2.0), "2.0");
  EXPECT_EQ(formatFloat(-0.0), "-0.0");
  EXPECT_EQ(formatFloat(0.0001), "0.0001");
  EXPECT_EQ(formatFloat(1e-7), "1e-07");
  EXPECT_EQ(formatFloat(1e16), "1e+16");
  EXPECT_EQ(formatFloat(-INFINITY), "-inf");
  EXPECT_EQ(formatFloat(-NAN), "nan");
}

TEST(TextTest, AFloatMustFillItsText) {
  EXPECT_EQ(parseFloat("+2.5e1"), 25.0);
  EXPECT_EQ(parseFloat("1e999"), INFINITY);
  for (const char *text : {"", "+", "+-1", "1.5x", " 1"})
    EXPECT_EQ(parseFloat(text), std::nullopt) << text;
}

TEST(TextTest, EveryByteAndTheLengthCountInAHash) {
  std::set<uint64_t> hashes;
  size_t count = 0;
  for (size_t length = 0; length < 50; ++length)
    for (size_t changed = 0; changed <= length; ++changed, ++count) {
      std::string text(length, '\0');
      if (changed < length)
        text[changed] = 1;
      hashes.insert(hashBytes(text));
    }
  EXPECT_EQ(hashes.size(), count);
}
