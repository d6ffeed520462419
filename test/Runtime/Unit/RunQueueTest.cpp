// The work-stealing deque, between plain OS threads.

#include "Core/Scheduler/RunQueue.h"
#include "Harness.h"

#include <thread>

using namespace lamfork::runtime;

TEST(RunQueue, OwnerTakesTheNewestAndThiefTheOldest) {
  std::vector<Fiber> fibers(300);
  RunQueue queue;
  for (Fiber &fiber : fibers)
    queue.push(fiber);
  for (size_t i = 0; i != fibers.size() / 2; ++i) {
    ASSERT_EQ(queue.steal(), &fibers[i]);
    ASSERT_EQ(queue.pop(), &fibers[fibers.size() - 1 - i]);
  }
  EXPECT_EQ(queue.steal(), nullptr);
  EXPECT_EQ(queue.pop(), nullptr);
}

TEST(RunQueue, EachFiberIsTakenOnceAmongThieves) {
  constexpr int rounds = 20;
  std::vector<Fiber> fibers(scaled(50'000));
  RunQueue queue;
  std::atomic<size_t> taken = 0;
  // A plain write, so that ThreadSanitizer checks the hand-over.
  auto count = [&](Fiber *fiber) {
    if (!fiber)
      return std::this_thread::yield();
    ++fiber->root;
    ++taken;
  };

  std::vector<std::jthread> thieves(3);
  for (std::jthread &thief : thieves)
    thief = std::jthread([&](const std::stop_token &token) {
      while (!token.stop_requested())
        count(queue.steal());
    });
  for (size_t round = 1; round <= rounds; ++round) {
    for (size_t i = 0; i != fibers.size(); ++i) {
      queue.push(fibers[i]);
      if (Fiber *fiber = i % round == 0 ? queue.pop() : nullptr)
        count(fiber);
    }
    while (taken < round * fibers.size())
      count(queue.pop());
  }
  thieves.clear();
  for (const Fiber &fiber : fibers)
    ASSERT_EQ(fiber.root, rounds);
}
