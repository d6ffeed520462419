// Which forks become real threads.

#include "Core/Scheduler/ForkPolicy.h"
#include "Harness.h"

using namespace lamfork::runtime;

/// Runs both, with `child` fused or as a thread as generated code does, and
/// returns the sum of their results.
template <typename Child, typename Rest>
static int64_t forkJoin(LamforkFiber *fiber, Child child, Rest rest) {
  if (!lamfork_should_fork(fiber)) {
    int64_t first = child(fiber);
    return first + rest(fiber);
  }
  LamforkName parent = fiber->self;
  LamforkName thread = forkThread(fiber, [=](LamforkFiber *self) {
    lamfork_send_word(self, parent, child(self));
  });
  int64_t second = rest(fiber);
  return lamfork_receive_word(fiber, thread) + second;
}

static int64_t fib(LamforkFiber *fiber, int64_t n) {
  if (n < 2)
    return n;
  return forkJoin(
      fiber, [n](LamforkFiber *self) { return fib(self, n - 1); },
      [n](LamforkFiber *self) { return fib(self, n - 2); });
}

/// Returns how many forks were real. fib(25) has 121,392.
static uint64_t realForksOfFib(const Settings &settings, int64_t n = 25,
                               int64_t expected = 75'025) {
  Body body = [=](LamforkFiber *fiber) { EXPECT_EQ(fib(fiber, n), expected); };
  return runLocations(settings, {body}).threads;
}

TEST(ForkPolicy, OneWorkerFusesEverything) {
  EXPECT_EQ(realForksOfFib(withWorkers(1)), 0U);
}

TEST(ForkPolicy, TinyChildrenAreMostlyFused) {
  uint64_t threads = realForksOfFib(withWorkers(2));
  EXPECT_GT(threads, 0U);
  EXPECT_LT(threads, 121'392U / 10);
}

TEST(ForkPolicy, FusionCanBeOffOrRandom) {
  Settings settings = withWorkers(1);
  settings.chaosSeed = 1;
  uint64_t threads = realForksOfFib(settings, 12, 144);
  EXPECT_GT(threads, 50U);
  EXPECT_LT(threads, 180U);
  settings.fuse = false;
  EXPECT_EQ(realForksOfFib(settings, 12, 144), 232U);
}

namespace {
/// Leaves that wait in C until all eight workers are in one. The work only
/// ends if it stays spread over all of them.
class Meetings {
public:
  static constexpr int64_t Workers = 8;

  /// A flat fan-out of `count` leaves.
  int64_t fanOut(LamforkFiber *fiber, int64_t count) {
    if (count == 0)
      return 0;
    return forkJoin(
        fiber, [this](LamforkFiber *) { return attend(); },
        [=, this](LamforkFiber *self) { return fanOut(self, count - 1); });
  }

  /// A tree that gives the child an eighth of the leaves.
  int64_t lopsided(LamforkFiber *fiber, int64_t count) {
    if (count == 1)
      return attend();
    int64_t few = (count + 7) / 8;
    return forkJoin(
        fiber, [=, this](LamforkFiber *self) { return lopsided(self, few); },
        [=, this](LamforkFiber *self) { return lopsided(self, count - few); });
  }

private:
  /// Returns 1 if its meeting was full. It gives up on one that stays short, as
  /// the last ones may.
  int64_t attend() {
    int64_t full = (arrivals++ / Workers + 1) * Workers;
    Clock::time_point end = Clock::now() + std::chrono::milliseconds(500);
    computeUntil([&] { return arrivals >= full || Clock::now() > end; });
    return arrivals >= full;
  }

  std::atomic<int64_t> arrivals = 0;
};
} // namespace

TEST(ForkPolicy, FlatFanOutKeepsEightWorkersBusy) {
  Meetings meetings;
  runLocations(withWorkers(Meetings::Workers), {[&](LamforkFiber *fiber) {
                 EXPECT_GE(meetings.fanOut(fiber, 160), 140);
               }});
}

TEST(ForkPolicy, LopsidedTreeKeepsEightWorkersBusy) {
  Meetings meetings;
  runLocations(withWorkers(Meetings::Workers), {[&](LamforkFiber *fiber) {
                 EXPECT_GE(meetings.lopsided(fiber, 160), 140);
               }});
}

TEST(ForkPolicy, DemandGrowsWithIdleWorkersAndSteals) {
  std::vector<Fiber> fibers(3);
  RunQueue queue;
  ForkPolicy policy(/*workers=*/2);
  EXPECT_TRUE(policy.isThereDemand(queue, /*idleWorkers=*/0));
  for (Fiber &fiber : fibers)
    queue.push(fiber);
  EXPECT_FALSE(policy.isThereDemand(queue, 0));
  EXPECT_TRUE(policy.isThereDemand(queue, 1));
  queue.steal();
  EXPECT_TRUE(policy.isThereDemand(queue, 0));
  queue.pop();
  policy.notePop(queue);
  EXPECT_FALSE(policy.isThereDemand(queue, 0));
}

TEST(ForkPolicy, TokensRunOutAndAccrue) {
  ForkPolicy policy(/*workers=*/2);
  Clock::time_point now(std::chrono::hours(1));
  auto spendAll = [&] {
    int taken = 0;
    while (policy.takeToken(now))
      ++taken;
    return taken;
  };
  // Long stretches earn nothing until the tokens have run out.
  policy.noteLongStretch(std::chrono::milliseconds(2));
  EXPECT_EQ(spendAll(), ForkPolicy::MostSavedTokens);
  policy.noteLongStretch(std::chrono::milliseconds(2));
  EXPECT_EQ(spendAll(), 10'000);
  now += std::chrono::microseconds(100);
  EXPECT_EQ(spendAll(), 5);
}
