// Segmented stacks, and the reserve that Api.h promises.

#include "Core/Scheduler/Worker.h"
#include "Harness.h"

using namespace lamfork::runtime;

/// Settings under which every fiber starts on a small stack.
static Settings withSmallStacks(unsigned workers) {
  Settings settings = withWorkers(workers);
  settings.memoryBytes = 1;
  return settings;
}

TEST(Stack, RecursionGoesAMillionDeepAndWaitsThere) {
  constexpr int64_t depth = scaled(1'000'000);
  int64_t counted = 0, answer = 0;
  runLocations(withSmallStacks(2),
               {[&](LamforkFiber *fiber) {
                  counted = recurse(depth, [&] {
                    lamfork_send_word(fiber, B, 20);
                    answer = lamfork_receive_word(fiber, B);
                  });
                },
                [](LamforkFiber *fiber) {
                  lamfork_send_word(fiber, A,
                                    lamfork_receive_word(fiber, A) + 1);
                }});
  EXPECT_EQ(counted, depth);
  EXPECT_EQ(answer, 21);
}

TEST(Stack, SegmentHasTheRoomThatWasAskedFor) {
  runLocations(withSmallStacks(1), {[](LamforkFiber *) {
                 for (uint64_t needed : {10 * KiB, 300 * KiB, 20 * KiB}) {
                   auto check = [](void *needed) {
                     auto here = uintptr_t(__builtin_frame_address(0));
                     EXPECT_GE(here - lamfork_stack_limit,
                               *static_cast<uint64_t *>(needed));
                   };
                   lamfork_grow_stack(needed, check, &needed, &TestSite);
                 }
               }});
}

TEST(Stack, WaitingFiberKeepsNoSegmentAndGetsThemBack) {
  runLocations(withSmallStacks(1), {[](LamforkFiber *fiber) {
                 Stack *second[2] = {};
                 for (Stack *&segment : second) {
                   recurse(20'000, [] {});
                   Stack &current = *Fiber::from(fiber).segment;
                   segment = current.larger;
                   lamfork_sleep(fiber, 1e-6);
                   onWorkerStack(
                       [&] { EXPECT_TRUE(segment && !current.larger); });
                 }
                 onWorkerStack([&] { EXPECT_EQ(second[0], second[1]); });
               }});
}

TEST(Stack, CallToCCannotChangeTheRounding) {
  volatile double third = 1;
  runLocations(withWorkers(1), {[&](LamforkFiber *) {
                 onWorkerStack([] { std::fesetround(FE_UPWARD); });
                 third = third / 3;
               }});
  EXPECT_EQ(third, 1.0 / 3);
}

TEST(Stack, CallsToCNestAndHaveMegabytes) {
  int64_t sum = 0;
  runLocations(withSmallStacks(1), {[&](LamforkFiber *) {
                 onWorkerStack([&] {
                   volatile char large[4 * MiB];
                   large[0] = 2;
                   onWorkerStack([&] { sum = large[0] + lamfork_stack_limit; });
                 });
               }});
  EXPECT_EQ(sum, 2);
}

#ifndef LAMFORK_SANITIZE
/// Runs `body`, and returns how much of the stack below it was written.
template <typename Body>
[[gnu::noinline]] static size_t measureStack(Body body) {
  constexpr size_t painted = 16 * KiB;
  constexpr char paint = 0x5A;
  auto *top = static_cast<volatile char *>(__builtin_frame_address(0));
  // The gap is this function's own frame.
  for (size_t below = 256; below != painted; ++below)
    *(top - below) = paint;
  body();
  size_t used = painted - 1;
  while (*(top - used) == paint)
    --used;
  return used;
}

TEST(Stack, SlowPathsStayWithinTheReserve) {
  // This much is the unoptimised test's own.
  constexpr size_t testFrames = 256;
  constexpr int64_t count = 3 * Channel::ScalarWindow;
  size_t used[2] = {};
  Body talk = [&](LamforkFiber *fiber) {
    used[fiber->self - A] = measureStack([&] {
      LamforkName peer = A + B - fiber->self;
      for (int i = 0; i != 2000; ++i)
        lamfork_fork(
            fiber, [](LamforkFiber *, const int64_t *) {}, nullptr, nullptr,
            nullptr, lamfork_should_fork(fiber));
      for (int64_t i = 0; i != count && peer == A; ++i)
        lamfork_receive_word(fiber, peer);
      for (int64_t i = 0; i != count; ++i)
        lamfork_send_word(fiber, peer, i);
      for (int64_t i = 0; i != count && peer == B; ++i)
        lamfork_receive_word(fiber, peer);
      lamfork_sleep(fiber, 1e-4);
    });
  };
  Settings settings = withWorkers(4);
  for (const char *eventsFile : {"", "/dev/null"}) {
    settings.eventsFile = eventsFile;
    runLocations(settings, {talk, talk});
    EXPECT_LE(std::max(used[0], used[1]),
              LamforkRuntimeStackBytes + testFrames);
  }
}
#endif
