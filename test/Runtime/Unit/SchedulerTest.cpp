// Threads, workers, the monitor and its spares.

#include "Harness.h"
#include "IO/Blocking.h"

#include <set>

using namespace lamfork::runtime;

namespace {
class Threads : public EverySchedule {};
} // namespace

INSTANTIATE_TEST_SUITE_P(On, Threads, Threads::schedules(), Threads::nameOf);

static int64_t countLeaves(LamforkFiber *fiber, int64_t depth) {
  if (depth == 0)
    return 1;
  LamforkName parent = fiber->self;
  LamforkName child = forkThread(fiber, [parent](LamforkFiber *self) {
    int64_t rest = lamfork_receive_word(self, parent);
    lamfork_send_word(self, parent, countLeaves(self, rest));
  });
  lamfork_send_word(fiber, child, depth - 1);
  int64_t own = 0;
  recurse(0, [&] { own = countLeaves(fiber, depth - 1); });
  return own + lamfork_receive_word(fiber, child);
}

TEST_P(Threads, EveryForkOfATreeRunsOnce) {
  constexpr int64_t depth = SanitizerStackBytes ? 9 : 15;
  int64_t leaves = 0;
  Stats stats =
      run({[&](LamforkFiber *fiber) { leaves = countLeaves(fiber, depth); }});
  EXPECT_EQ(leaves, 1 << depth);
  EXPECT_EQ(stats.threads, leaves - 1);
}

static int64_t chain(LamforkFiber *fiber, int64_t length) {
  if (length == 0)
    return 0;
  LamforkName parent = fiber->self;
  LamforkName child = forkThread(fiber, [=](LamforkFiber *self) {
    lamfork_send_word(self, parent, chain(self, length - 1));
  });
  return lamfork_receive_word(fiber, child) + 1;
}

TEST_P(Threads, ManyAreAliveAtOnce) {
  constexpr int64_t length = scaled(20'000);
  int64_t result = 0;
  run({[&](LamforkFiber *fiber) { result = chain(fiber, length); }});
  EXPECT_EQ(result, length);
}

TEST_P(Threads, NamesAreNeverReused) {
  constexpr size_t count = scaled(10'000);
  std::set<LamforkName> names;
  run({[&](LamforkFiber *parent) {
    for (size_t i = 0; i != count; ++i) {
      LamforkName child = forkThread(parent, [](LamforkFiber *fiber) {
        lamfork_send_word(fiber, A, lamfork_self(lamfork_current_fiber()));
        lamfork_exit_thread(fiber);
      });
      ASSERT_EQ(lamfork_receive_word(parent, child), child);
      onWorkerStack([&] { names.insert(child); });
    }
  }});
  EXPECT_EQ(names.size(), count);
}

TEST_P(Threads, ProgramWaitsForASleepingThread) {
  double slept = 0;
  run({[&](LamforkFiber *parent) {
    forkThread(parent, [&](LamforkFiber *fiber) {
      double start = lamfork_now(fiber);
      lamfork_sleep(fiber, 0.01);
      slept = lamfork_now(fiber) - start;
    });
  }});
  EXPECT_GE(slept, 0.01);
}

TEST(Scheduler, ParentThatNeverWaitsStaysWithinTheLimit) {
  constexpr int64_t count = scaled(100'000);
  Settings settings = withWorkers(1);
  settings.maxThreads = 100;
  int64_t ran = 0;
  runLocations(settings, {[&](LamforkFiber *parent) {
                 for (int64_t i = 0; i != count; ++i)
                   forkThread(parent, [&](LamforkFiber *) { ++ran; });
               }});
  EXPECT_EQ(ran, count);
}

TEST(Scheduler, ComputingLocationsDoNotStopEachOther) {
  std::atomic<int> arrived = 0;
  Body meet = [&](LamforkFiber *) {
    ++arrived;
    EXPECT_TRUE(computeUntil([&] { return arrived == 4; }));
  };
  EXPECT_GE(runLocations(withWorkers(1), std::vector(4, meet)).spares, 3U);
}

TEST(Scheduler, ComputingLocationDoesNotStopAnotherThroughItsThread) {
  std::atomic<bool> received = false;
  Body computer = [&](LamforkFiber *fiber) {
    LamforkName child = forkThread(
        fiber, [](LamforkFiber *self) { lamfork_send_word(self, B, 1); });
    lamfork_send_word(fiber, B, child);
    EXPECT_TRUE(computeUntil([&] { return received.load(); }));
  };
  Body waiter = [&](LamforkFiber *fiber) {
    received = lamfork_receive_word(fiber, lamfork_receive_word(fiber, A));
  };
  runLocations(withWorkers(1), {computer, waiter});
}

TEST(Scheduler, EndlessConversationDoesNotStarveAThird) {
  std::atomic<bool> thirdRan = false;
  runLocations(withWorkers(1), {[&](LamforkFiber *fiber) {
                                  lamfork_send_word(fiber, C, 0);
                                  do
                                    lamfork_send_word(fiber, B, thirdRan);
                                  while (!lamfork_receive_word(fiber, B));
                                },
                                [&](LamforkFiber *fiber) {
                                  for (int64_t done = 0; !done;) {
                                    done = lamfork_receive_word(fiber, A);
                                    lamfork_send_word(fiber, A, done);
                                  }
                                },
                                [&](LamforkFiber *fiber) {
                                  lamfork_receive_word(fiber, A);
                                  lamfork_sleep(fiber, 0.001);
                                  thirdRan = true;
                                }});
  EXPECT_TRUE(thirdRan);
}

TEST(Scheduler, BlockedWorkerHasItsQueueTakenOver) {
  std::atomic<bool> childRan = false;
  Stats stats = runLocations(
      withWorkers(1), {[&](LamforkFiber *fiber) {
        forkThread(fiber, [&](LamforkFiber *) { childRan = true; });
        whileBlocking(fiber, [&] {
          EXPECT_TRUE(computeUntil([&] { return childRan.load(); }));
        });
      }});
  EXPECT_EQ(stats.spares, 1U);
}

TEST(Scheduler, WorkersCapTheThreadsOfOneLocation) {
  std::atomic<int> running = 0;
  std::atomic<bool> overran = false;
  auto leaf = [&](LamforkFiber *) {
    overran = overran || ++running > 2;
    // Long enough for the monitor to find the worker stuck.
    computeUntil([end = Clock::now() + std::chrono::milliseconds(40)] {
      return Clock::now() > end;
    });
    --running;
  };
  runLocations(withWorkers(2), {[&](LamforkFiber *fiber) {
                                  for (int i = 0; i != 6; ++i)
                                    forkThread(fiber, leaf);
                                },
                                [](LamforkFiber *) {}});
  EXPECT_FALSE(overran);
}

TEST(Scheduler, SleeperWakesWhileEveryWorkerComputes) {
  std::atomic<int> naps = 0;
  runLocations(withWorkers(1), {[&](LamforkFiber *parent) {
                 LamforkName clock =
                     forkThread(parent, [&](LamforkFiber *fiber) {
                       lamfork_send_word(fiber, A, 0);
                       for (; naps != 3; ++naps)
                         lamfork_sleep(fiber, 0.001);
                     });
                 lamfork_receive_word(parent, clock);
                 EXPECT_TRUE(computeUntil([&] { return naps == 3; }));
               }});
}

TEST(Scheduler, SleeperWakesDuringAConversation) {
  std::atomic<bool> hasWoken = false;
  runLocations(withWorkers(1), {[&](LamforkFiber *parent) {
                 LamforkName clock =
                     forkThread(parent, [&](LamforkFiber *fiber) {
                       lamfork_send_word(fiber, A, 0);
                       lamfork_sleep(fiber, 0.001);
                       hasWoken = true;
                     });
                 lamfork_receive_word(parent, clock);
                 while (!hasWoken)
                   countLeaves(parent, 1);
               }});
  EXPECT_TRUE(hasWoken);
}

TEST_P(Threads, MembersOfAGroupPassAWordRoundTheirRing) {
  static constexpr int64_t count = scaled(5'000);
  static LamforkName members[count];
  static constexpr LamforkLayout layout = plainLayout(sizeof(int64_t));
  auto member = [](LamforkFiber *fiber, const int64_t *step) {
    int64_t own = std::ranges::lower_bound(members, fiber->self) - members;
    int64_t sum = lamfork_receive_word(fiber, own ? members[own - 1] : A);
    lamfork_send_word(fiber, own + 1 != count ? members[own + 1] : A,
                      sum + *step);
  };
  Stats stats = run({[&](LamforkFiber *parent) {
    int64_t step = 3;
    lamfork_reserve_group(parent, &TestSite, members, count,
                          /*mayMove=*/false);
    lamfork_start_group(parent, members, count, member, &step, &layout,
                        &TestSite);
    lamfork_send_word(parent, members[0], 1);
    EXPECT_EQ(lamfork_receive_word(parent, members[count - 1]), 1 + 3 * count);
  }});
  EXPECT_EQ(stats.threads, count);
}

TEST(Scheduler, IdleWorkersSleep) {
  runLocations(withWorkers(4), {[](LamforkFiber *fiber) {
                 countLeaves(fiber, 8);
                 EXPECT_TRUE(computeUntil(
                     [] { return Runtime::get()->scheduler.asleep == 3; }));
               }});
}
