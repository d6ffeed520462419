// Runs C++ lambdas as the locations and threads of a program.

#ifndef LAMFORK_TEST_RUNTIME_UNIT_HARNESS_H
#define LAMFORK_TEST_RUNTIME_UNIT_HARNESS_H

#include "Context/WorkerStack.h"
#include "Core/Runtime.h"
#include "lamfork/Runtime/Heap.h"

#include <cstring>
#include <functional>
#include <gtest/gtest.h>

namespace lamfork::runtime {

/// The names of the first declared locations.
constexpr LamforkName A = 1, B = 2, C = 3;

/// Sanitizers make threads and messages a hundred times dearer.
constexpr int64_t scaled(int64_t count) {
  return SanitizerStackBytes ? count / 50 : count;
}

inline constexpr LamforkSite TestSite = {"test.lfk", 3, 7};

constexpr LamforkLayout plainLayout(size_t bytes) {
  return {uint32_t(bytes), 0, LayoutKind::Value, nullptr};
}

inline constexpr uint32_t FirstWord[] = {0};
inline constexpr LamforkLayout StringLayout = {sizeof(LamforkString), 1,
                                               LayoutKind::Value, FirstWord};

Settings withWorkers(unsigned workers);

using Body = std::function<void(LamforkFiber *)>;

/// Runs a program with a declared location for each body: A, B, C and so on.
Stats runLocations(const Settings &settings, const std::vector<Body> &bodies);

/// Forks a thread that runs `body(fiber)`. Its captures are the environment.
template <typename Lambda>
LamforkName forkThread(LamforkFiber *parent, Lambda body) {
  struct alignas(int64_t) Environment {
    Lambda body;
  } environment = {body};
  static constexpr LamforkLayout layout = plainLayout(sizeof environment);
  int64_t words[layout.words()];
  std::memcpy(words, static_cast<void *>(&environment), sizeof words);
  auto entry = [](LamforkFiber *fiber, const int64_t *copy) {
    reinterpret_cast<const Environment *>(copy)->body(fiber);
  };
  return lamfork_fork(parent, entry, words, &layout, &TestSite,
                      /*mayMove=*/false);
}

/// Recurses `depth` calls deep with the stack check of generated code, calls
/// `bottom` there, and returns the depth that it counted on the way back.
int64_t recurse(int64_t depth, const std::function<void()> &bottom);

/// Keeps the worker busy until `isDone`. False if that takes absurdly long.
bool computeUntil(const std::function<bool()> &isDone);

/// Runs each test with several numbers of workers, with and without chaos.
class EverySchedule : public testing::TestWithParam<Settings> {
public:
  static auto schedules() { return testing::ValuesIn(allSettings()); }
  static std::string nameOf(const testing::TestParamInfo<Settings> &info);

protected:
  Stats run(const std::vector<Body> &bodies) {
    return runLocations(GetParam(), bodies);
  }

private:
  static std::vector<Settings> allSettings();
};

} // namespace lamfork::runtime

#endif // LAMFORK_TEST_RUNTIME_UNIT_HARNESS_H
