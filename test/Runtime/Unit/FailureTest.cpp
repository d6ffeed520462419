// What a program says when it ends badly, and what LAMFORK_STATS counts.

#include "Harness.h"

using namespace lamfork::runtime;

static void expectFailure(const Settings &settings,
                          const std::vector<Body> &bodies,
                          const char *message) {
  EXPECT_EXIT(runLocations(settings, bodies), testing::ExitedWithCode(70),
              message);
}

TEST(FailureDeathTest, ErrorNamesItsPlaceAndLocation) {
  expectFailure(withWorkers(2),
                {[](LamforkFiber *fiber) { lamfork_sleep(fiber, 1e300); },
                 [](LamforkFiber *fiber) {
                   lamfork_fail(fiber, &TestSite, "no luck, and more", 7);
                 }},
                "^test.lfk:3:7: runtime error at B: no luck\n$");
}

TEST(FailureDeathTest, DeadlockSaysWhoWaitsForWhom) {
  expectFailure(withWorkers(2),
                {[](LamforkFiber *fiber) {
                   forkThread(fiber, [](LamforkFiber *self) {
                     lamfork_receive_word(self, A);
                   });
                   lamfork_receive_word(fiber, B);
                 },
                 [](LamforkFiber *fiber) {
                   while (true)
                     lamfork_send_word(fiber, C, 0);
                 },
                 [](LamforkFiber *fiber) { lamfork_receive_word(fiber, A); }},
                "deadlock: every location is blocked\n"
                "  A waits to receive from B\n"
                "  B waits to send to C\n"
                "  C waits to receive from A\n"
                "  thread [0-9]+ .forked at test.lfk:3:7. waits to receive "
                "from A\n$");
}

TEST(FailureDeathTest, SendToAnInventedNameIsAnError) {
  expectFailure(withWorkers(1), {[](LamforkFiber *fiber) {
                  lamfork_send_word(fiber, 123'456'789, 0);
                }},
                "at A: sent a message to a location that does not exist");
}

/// Starts `count` threads that are all alive at once.
static Body startWaitingThreads(size_t count) {
  return [count](LamforkFiber *parent) {
    std::vector<LamforkName> children(count);
    for (LamforkName &child : children)
      child = forkThread(
          parent, [](LamforkFiber *fiber) { lamfork_receive_word(fiber, A); });
    for (LamforkName child : children)
      lamfork_send_word(parent, child, 0);
  };
}

TEST(FailureDeathTest, ThreadLimitIsExact) {
  Settings settings = withWorkers(2);
  settings.maxThreads = 50;
  EXPECT_EQ(runLocations(settings, {startWaitingThreads(50)}).threads, 50U);
  expectFailure(settings, {startWaitingThreads(51)},
                "^test.lfk:3:7: runtime error at A: too many threads: more "
                "than 50 alive");
}

TEST(FailureDeathTest, EndlessRecursionHitsTheStackLimit) {
  Settings settings = withWorkers(1);
  settings.maxStackBytes = MiB;
  expectFailure(settings, {[](LamforkFiber *parent) {
                  forkThread(parent, [](LamforkFiber *) { recurse(-1, {}); });
                }},
                "^test.lfk:3:7: runtime error at thread: stack overflow: more "
                "than 1048576 bytes");
}

TEST(FailureDeathTest, DeliberateLeakIsCounted) {
  Settings settings = withWorkers(1);
  settings.stats = true;
  Body leak = [](LamforkFiber *fiber) {
    LamforkString text;
    for (int i = 0; i != 3; ++i)
      lamfork_string_new(fiber, "lost", 4, &text);
    lamfork_release_value(fiber, reinterpret_cast<int64_t *>(&text),
                          &StringLayout);
  };
  std::string leaked = std::to_string(lamfork_live_objects() + 2);
  EXPECT_EXIT((runLocations(settings, {leak}), std::_Exit(0)),
              testing::ExitedWithCode(0), "\nleaked: " + leaked + "\n");
}
