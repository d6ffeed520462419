// A channel on its own, between plain OS threads.

#include "Harness.h"

#include <thread>

using namespace lamfork::runtime;

/// Pushes numbers from `next` on until the window is full.
static void fill(Channel &channel, uint64_t window, int64_t &next) {
  uint64_t seenHead = 0;
  for (; channel.room() != 0 || channel.findRoom(window, seenHead); ++next)
    channel.push(&next, 1);
}

/// Pops all that there is, which must be the numbers from `next` on.
static void drain(Channel &channel, int64_t &next) {
  for (; channel.available() != 0 || channel.findWords(); ++next) {
    int64_t word = 0;
    channel.pop(&word, 1);
    ASSERT_EQ(word, next);
  }
}

TEST(Channel, HoldsExactlyItsWindowInOrder) {
  for (int64_t window : {1, 7, 8, 9, 100, 4096}) {
    Channel channel;
    int64_t sent = 0, received = 0;
    for (int round = 1; round <= 3; ++round) {
      fill(channel, window, sent);
      EXPECT_EQ(sent, round * window);
      drain(channel, received);
      EXPECT_EQ(received, sent);
      EXPECT_TRUE(channel.isDrained());
    }
    channel.reset();
  }
}

TEST(Channel, ReferencesNarrowTheWindowUntilItIsRecycled) {
  Channel channel;
  int64_t sent = 0, received = 0;
  channel.openMemoryWindow(0);
  fill(channel, Channel::ScalarWindow, sent);
  EXPECT_EQ(channel.unreadWords(), Channel::ReferenceWindow);
  drain(channel, received);
  channel.recycle();
  fill(channel, Channel::ScalarWindow, sent);
  EXPECT_EQ(channel.unreadWords(), Channel::ScalarWindow);
  channel.reset();
}

TEST(Channel, GrowsWhileAnotherThreadReads) {
  constexpr int64_t count = 6000;
  for (int round = 0; round != 20; ++round) {
    Channel channel;
    int64_t sent = 0, received = 0;
    std::thread reader([&] {
      for (; received < count; std::this_thread::yield())
        drain(channel, received);
    });
    uint64_t seenHead = 0;
    while (sent != count) {
      if (channel.room() != 0 ||
          channel.findRoom(Channel::ScalarWindow, seenHead)) {
        channel.push(&sent, 1);
        ++sent;
      }
    }
    reader.join();
    ASSERT_EQ(received, count);
    channel.reset();
  }
}
