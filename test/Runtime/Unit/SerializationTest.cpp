// Values that are copied as they would be between processes.

#include "lamfork/Runtime/Serialization.h"
#include "HeapFixture.h"

using namespace lamfork;
using namespace lamfork::runtime;

namespace {
class SerializationTest : public HeapFixture {
protected:
  /// Consumes `value`, and gives what arrives.
  template <typename Value>
  Value ship(Value value, const LamforkLayout &layout) {
    SerializedValue sent = serialize(wordsOf(value), layout);
    sentBytes = sent.bytes.size();
    bulkParts = sent.bulk.size();
    Value received;
    std::vector<std::span<char>> targets =
        deserialize(&fiber, sent.bytes, wordsOf(received), layout);
    EXPECT_EQ(targets.size(), bulkParts);
    for (size_t part = 0; part < targets.size(); ++part)
      std::ranges::copy(sent.bulk[part], targets[part].begin());
    lamfork_release_value(&fiber, wordsOf(value), &layout);
    return received;
  }

  size_t sentBytes = 0;
  size_t bulkParts = 0;
};
} // namespace

TEST_F(SerializationTest, PlainWordsAndEmptyValues) {
  EXPECT_EQ(ship(int64_t{42}, plainLayout(8)), 42);
  EXPECT_EQ(ship(makeString(""), StringLayout).length, 0);
}

TEST_F(SerializationTest, ALongListTakesNoStack) {
  int64_t length = scaled(1'000'000);
  LamforkObject *list = ship(makeList(length), oneReference);
  EXPECT_EQ(live(), length);
  EXPECT_EQ(list->tag, 5);
  release(list);
}

TEST_F(SerializationTest, SharedSubstructureStaysShared) {
  LamforkObject *doubled = nullptr;
  for (int level = 0; level < 100; ++level) {
    lamfork_retain(doubled);
    doubled = makePair(doubled, doubled);
  }
  doubled = ship(doubled, oneReference);
  EXPECT_EQ(live(), 100);
  EXPECT_EQ(field(doubled, 0), field(doubled, 1));
  release(doubled);
}

TEST_F(SerializationTest, OnlyTheRangeThatSlicesCoverIsSent) {
  LamforkString text = makeString(std::string(10'000, '.') + "abcdef" +
                                  std::string(10'000, '.'));
  LamforkSlice pieces = {};
  own(pieces, Strings, 2);
  lamfork_retain(asObject(text.buffer));
  stringsOf(pieces)[0] = {{text.buffer, text.data + 10'002, 4}};
  stringsOf(pieces)[1] = {{text.buffer, text.data + 10'000, 3}};
  pieces = ship(pieces, StringLayout);
  EXPECT_LT(sentBytes, 200U);
  EXPECT_EQ(view(stringsOf(pieces)[0]), "cdef");
  EXPECT_EQ(view(stringsOf(pieces)[1]), "abc");
  EXPECT_EQ(live(), 2);
  release(pieces);
}

TEST_F(SerializationTest, LargeFlatDataGoesInBulk) {
  std::string contents(1 << 20, 'x');
  LamforkString text = ship(makeString(contents), StringLayout);
  EXPECT_EQ(bulkParts, 1U);
  EXPECT_LT(sentBytes, 100U);
  EXPECT_TRUE(view(text) == contents);
  release(text);
}

TEST_F(SerializationTest, CodeAndConstantsAreFoundInTheBinary) {
  static LamforkBuffer constants = {{INT32_MIN, Bytes, 0}, nullptr, nullptr};
  static char literal[] = "literal";
  EXPECT_EQ(ship(LamforkSlice{&constants, literal, 7}, StringLayout).data,
            literal);

  void *code = reinterpret_cast<void *>(&lamfork_live_objects);
  LamforkObject *closure =
      ship(makePair(code, makeList(1), Closure), oneReference);
  EXPECT_EQ(field(closure, 0), code);
  EXPECT_EQ(live(), 2);
  release(closure);
}
