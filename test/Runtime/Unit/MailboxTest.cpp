// Messages between locations, under every kind of schedule.

#include "Harness.h"

#include <array>
#include <numeric>

using namespace lamfork::runtime;

namespace {
class Mailbox : public EverySchedule {};
} // namespace

INSTANTIATE_TEST_SUITE_P(On, Mailbox, Mailbox::schedules(), Mailbox::nameOf);

TEST_P(Mailbox, TokenGoesRoundARing) {
  constexpr int64_t members = 5, rounds = scaled(20'000);
  int64_t result = 0;
  Body member = [&](LamforkFiber *fiber) {
    LamforkName next = fiber->self % members + 1;
    LamforkName previous = fiber->self == A ? members : fiber->self - 1;
    int64_t token = 0;
    for (int64_t round = 0; round != rounds; ++round) {
      if (fiber->self != A)
        token = lamfork_receive_word(fiber, previous);
      lamfork_send_word(fiber, next, token + 1);
      if (fiber->self == A)
        result = token = lamfork_receive_word(fiber, previous);
    }
  };
  Stats stats = run(std::vector(members, member));
  EXPECT_EQ(result, members * rounds);
  EXPECT_EQ(stats.messages, members * rounds);
}

TEST_P(Mailbox, StreamsKeepTheirOrderAndStayBounded) {
  constexpr int64_t count = scaled(500'000);
  std::atomic<int64_t> received = 0;
  Body producer = [&](LamforkFiber *fiber) {
    for (int64_t i = 0; i != count; ++i) {
      lamfork_send_word(fiber, C, i * fiber->self);
      ASSERT_LE(i - received.load(std::memory_order_relaxed),
                int64_t(Channel::ScalarWindow) + 1);
    }
  };
  run({producer, producer, [&](LamforkFiber *fiber) {
         for (int64_t i = 0; i != count; ++i) {
           ASSERT_EQ(lamfork_receive_word(fiber, B), i * B);
           ASSERT_EQ(lamfork_receive_word(fiber, A), i * A);
           received = i + 1;
         }
       }});
  EXPECT_EQ(received, count);
}

TEST_P(Mailbox, MessageMayBeLongerThanTheWindow) {
  std::vector<int64_t> sent(Channel::ScalarWindow * 2 + 3);
  std::vector<int64_t> received(sent.size());
  std::iota(sent.begin(), sent.end(), 1);
  LamforkLayout layout = plainLayout(sent.size() * sizeof(int64_t));
  run({[&](LamforkFiber *a) { lamfork_send(a, B, sent.data(), &layout); },
       [&](LamforkFiber *b) {
         lamfork_receive(b, A, received.data(), &layout);
       }});
  EXPECT_EQ(received, sent);
}

TEST_P(Mailbox, EmptyMessageOrdersItsEnds) {
  static constexpr LamforkLayout unit = plainLayout(0);
  std::string order;
  auto talker = [&](LamforkName peer, char mark) -> Body {
    return [&order, peer, mark](LamforkFiber *fiber) {
      for (int i = 0; i != 3; ++i) {
        if (peer == A || i != 0)
          lamfork_receive(fiber, peer, nullptr, &unit);
        order += mark;
        if (peer == B || i != 2)
          lamfork_send(fiber, peer, nullptr, &unit);
      }
    };
  };
  run({talker(B, 'a'), talker(A, 'b')});
  EXPECT_EQ(order, "ababab");
}

TEST_P(Mailbox, StringsChangeHandsAndAreFreed) {
  constexpr int64_t count = scaled(50'000);
  int64_t liveBefore = lamfork_live_objects();
  int64_t bytes = 0;
  auto sendText = [](LamforkFiber *fiber, LamforkName to) {
    LamforkString text;
    lamfork_string_new(fiber, "text", 4, &text);
    lamfork_send(fiber, to, reinterpret_cast<int64_t *>(&text), &StringLayout);
  };
  Stats stats = run({[&](LamforkFiber *fiber) {
                       sendText(fiber, A);
                       sendText(fiber, names::Nobody);
                       for (int64_t i = 0; i != count; ++i)
                         sendText(fiber, B);
                     },
                     [&](LamforkFiber *fiber) {
                       for (int64_t i = 0; i != count; ++i) {
                         LamforkString text;
                         auto *words = reinterpret_cast<int64_t *>(&text);
                         lamfork_receive(fiber, A, words, &StringLayout);
                         bytes += std::string_view(text.data, 4) == "text";
                         lamfork_release_value(fiber, words, &StringLayout);
                       }
                     }});
  EXPECT_EQ(bytes, count);
  EXPECT_EQ(stats.messages, count);
  EXPECT_EQ(lamfork_live_objects(), liveBefore);
}

TEST_P(Mailbox, ReusedRecordsNeverMixTheirMessages) {
  constexpr int64_t count = scaled(20'000);
  int64_t correct = 0;
  run({[&](LamforkFiber *spawner) {
         for (int64_t i = 0; i != count; ++i) {
           LamforkName child = forkThread(spawner, [i](LamforkFiber *fiber) {
             lamfork_send_word(fiber, B, i);
             lamfork_send_word(fiber, B, -i);
           });
           lamfork_send_word(spawner, B, child);
         }
       },
       [&](LamforkFiber *collector) {
         for (int64_t i = 0; i != count; ++i) {
           LamforkName child = lamfork_receive_word(collector, A);
           correct += lamfork_receive_word(collector, child) == i &&
                      lamfork_receive_word(collector, child) == -i;
         }
       }});
  EXPECT_EQ(correct, count);
}

TEST_P(Mailbox, ParentReadsLongAfterItsChildrenEnded) {
  constexpr int64_t count = scaled(20'000);
  std::vector<LamforkName> children(count);
  int64_t correct = 0;
  run({[&](LamforkFiber *parent) {
    for (int64_t i = 0; i != count; ++i)
      children[i] = forkThread(
          parent, [i](LamforkFiber *fiber) { lamfork_send_word(fiber, A, i); });
    for (int64_t i = 0; i != count; ++i)
      correct += lamfork_receive_word(parent, children[i]) == i;
  }});
  EXPECT_EQ(correct, count);
}

TEST_P(Mailbox, SiblingsTalkAndGetLargeEnvironments) {
  constexpr int64_t rounds = scaled(5000);
  int64_t total = 0;
  run({[&](LamforkFiber *parent) {
    std::array<int64_t, 9> numbers = {1, 2, 3, 4, 5, 6, 7, 8, 9};
    for (int64_t round = 0; round != rounds; ++round) {
      LamforkName relay = forkThread(parent, [](LamforkFiber *fiber) {
        LamforkName source = lamfork_receive_word(fiber, A);
        lamfork_send_word(fiber, A, lamfork_receive_word(fiber, source));
      });
      LamforkName source = forkThread(parent, [=](LamforkFiber *fiber) {
        lamfork_send_word(fiber, relay, numbers.front() + numbers.back());
      });
      lamfork_send_word(parent, relay, source);
      total += lamfork_receive_word(parent, relay);
    }
  }});
  EXPECT_EQ(total, 10 * rounds);
}

TEST_P(Mailbox, MessageIsNotHeldBackWhileItsSenderComputes) {
  constexpr int64_t rounds = 20;
  std::atomic<int64_t> received = 0;
  run({[&](LamforkFiber *fiber) {
         for (int64_t i = 1; i <= rounds; ++i) {
           lamfork_send_word(fiber, B, i);
           ASSERT_TRUE(computeUntil([&] { return received == i; }));
         }
       },
       [&](LamforkFiber *fiber) {
         while (received != rounds)
           received = lamfork_receive_word(fiber, A);
       }});
}

// Under a sanitizer, objects take no pages.
#ifndef LAMFORK_SANITIZE
TEST(Mailbox, SenderOfLargeValuesWaitsForItsReceiver) {
  constexpr int64_t frameBytes = 16 * MiB;
  constexpr int64_t count = 40;
  std::atomic<int64_t> received = 0;
  int64_t mostAhead = 0;
  Body camera = [&](LamforkFiber *fiber) {
    for (int64_t sent = 0; sent != count; ++sent) {
      LamforkBuffer *buffer = lamfork_buffer_new(
          fiber, nullptr, lamfork::byteBufferLayout, frameBytes);
      int64_t words[] = {reinterpret_cast<int64_t>(buffer),
                         reinterpret_cast<int64_t>(buffer + 1), frameBytes};
      lamfork_send(fiber, B, words, &StringLayout);
      mostAhead = std::max(mostAhead, sent - received);
    }
  };
  Body encoder = [&](LamforkFiber *fiber) {
    for (int64_t words[3]; received != count; ++received) {
      lamfork_receive(fiber, A, words, &StringLayout);
      lamfork_release_value(fiber, words, &StringLayout);
    }
  };
  runLocations(withWorkers(1), {camera, encoder});
  EXPECT_LE(mostAhead * frameBytes, 2 * Channel::MemoryWindow);
}
#endif
