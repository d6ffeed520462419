// The slot through which a parent gets back to its worker.

#include "Core/Scheduler/ReturnSlot.h"
#include "Harness.h"

#include <thread>

using namespace lamfork::runtime;

TEST(ReturnSlot, TakesOneFiberAndOnlyWhileOpen) {
  Fiber first, second;
  ReturnSlot slot;
  EXPECT_FALSE(slot.put(first));
  slot.open();
  EXPECT_FALSE(slot.isFull());
  EXPECT_TRUE(slot.put(first));
  EXPECT_FALSE(slot.put(second));
  EXPECT_TRUE(slot.isFull());
  EXPECT_EQ(slot.close(), &first);
  EXPECT_FALSE(slot.isFull());
}

TEST(ReturnSlot, LosesNoFiberAsItCloses) {
  Fiber fiber;
  ReturnSlot slot;
  int64_t put = 0, taken = 0;
  std::jthread waker([&](const std::stop_token &stop) {
    while (!stop.stop_requested())
      put += slot.put(fiber);
  });
  for (int64_t round = 0; round != scaled(1'000'000); ++round) {
    slot.open();
    taken += slot.close() != nullptr;
  }
  waker = {};
  EXPECT_EQ(put, taken);
}
