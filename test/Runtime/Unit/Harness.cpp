// The harness of the runtime's unit tests.

#include "Harness.h"

#include <thread>

using namespace lamfork::runtime;

Settings lamfork::runtime::withWorkers(unsigned workers) {
  Settings settings;
  settings.workers = workers;
  return settings;
}

Stats lamfork::runtime::runLocations(const Settings &settings,
                                     const std::vector<Body> &bodies) {
  static constexpr const char *names[] = {"A", "B", "C", "D",
                                          "E", "F", "G", "H"};
  static const std::vector<Body> *running;
  running = &bodies;
  auto nothing = [](LamforkFiber *) {};
  auto main = [](LamforkFiber *fiber, int64_t index) {
    (*running)[index](fiber);
  };
  Runtime runtime({{names, bodies.size()}, nothing, main, nothing, {}},
                  settings);
  runtime.run();
  return runtime.stats();
}

[[gnu::noinline]] static bool isStackFull() {
  return reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) <
         lamfork_stack_limit;
}

int64_t lamfork::runtime::recurse(int64_t depth,
                                  const std::function<void()> &bottom) {
  if (isStackFull()) {
    auto again = [&] { depth = recurse(depth, bottom); };
    lamfork_grow_stack(
        0, [](void *call) { (*static_cast<decltype(again) *>(call))(); },
        &again, &TestSite);
    return depth;
  }
  if (depth == 0) {
    bottom();
    return 0;
  }
  // Volatile, so that the recursion does not become a loop.
  volatile int64_t below = recurse(depth - 1, bottom);
  return below + 1;
}

bool lamfork::runtime::computeUntil(const std::function<bool()> &isDone) {
  bool succeeded = false;
  onWorkerStack([&] {
    Clock::time_point deadline = Clock::now() + std::chrono::minutes(1);
    while (!(succeeded = isDone()) && Clock::now() < deadline)
      std::this_thread::sleep_for(std::chrono::microseconds(100));
  });
  return succeeded;
}

std::vector<Settings> EverySchedule::allSettings() {
  std::vector<Settings> all;
  for (unsigned workers : {1, 2, 8}) {
    all.push_back(withWorkers(workers));
    all.emplace_back(withWorkers(workers)).chaosSeed = workers;
  }
  return all;
}

std::string
EverySchedule::nameOf(const testing::TestParamInfo<Settings> &info) {
  return std::to_string(info.param.workers) + "Workers" +
         (info.param.chaosSeed ? "InChaos" : "");
}
