// Reads the settings from the environment, and fits the defaults to the
// machine.

#include "Support/Settings.h"
#include "Support/Cgroups.h"
#include "Support/Failure.h"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <string_view>
#include <sys/resource.h>

using namespace lamfork::runtime;

void lamfork::runtime::rejectSetting(const char *variable,
                                     const char *expected) {
  failProgram("%s must be %s, not `%s`", variable, expected,
              std::getenv(variable));
}

/// An empty variable counts as unset.
static std::string_view readText(const char *variable) {
  const char *text = std::getenv(variable);
  return text ? text : "";
}

static std::optional<uint64_t> readNumber(const char *variable, uint64_t least,
                                          uint64_t most, const char *expected) {
  std::string_view text = readText(variable);
  if (text.empty())
    return std::nullopt;
  uint64_t number = 0;
  auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc() || end != text.end() || number < least ||
      number > most)
    rejectSetting(variable, expected);
  return number;
}

static bool readSwitch(const char *variable, bool fallback) {
  return readNumber(variable, 0, 1, "0 or 1").value_or(fallback);
}

/// C code gets the stack that `ulimit -s` allows. Only `ulimit -v` counts
/// stacks, and under it the workers' may take a quarter, and the spares' as
/// much again.
static void fitThreadStacks(Settings &settings) {
  uint64_t bytes = settings.memoryBytes;
  if (rlimit limit; getrlimit(RLIMIT_STACK, &limit) == 0)
    bytes = std::min<uint64_t>(bytes, limit.rlim_cur);
  uint64_t share = UINT64_MAX;
  if (rlimit limit; getrlimit(RLIMIT_AS, &limit) == 0)
    share = limit.rlim_cur / 4;
  settings.threadStackBytes =
      std::max(std::min(bytes, share / settings.workers),
               Settings::LeastThreadStackBytes);
  settings.extraSpares = std::clamp<uint64_t>(share / settings.threadStackBytes,
                                              1, settings.extraSpares);
}

Settings Settings::fromEnvironment(unsigned coreShares) {
  // A waiting thread takes under 4 KiB. The rest is for what it holds.
  constexpr uint64_t bytesPerThread = 8 * KiB;

  Settings settings;
  Cgroups cgroups;
  settings.memoryBytes = availableMemory(cgroups);
  settings.workers =
      readNumber("LAMFORK_WORKERS", 1, MostWorkers, "a number from 1 to 4096")
          .value_or(std::max(availableCores(cgroups) / coreShares, 1U));
  settings.moveAll = readSwitch("LAMFORK_MOVE_ALL", false);
  settings.fuse = readSwitch("LAMFORK_FUSE", !settings.moveAll);
  settings.stats = readSwitch("LAMFORK_STATS", false);
  settings.chaosSeed =
      readNumber("LAMFORK_CHAOS", 0, UINT64_MAX, "a non-negative number");
  settings.traceFile = readText("LAMFORK_TRACE");
  settings.eventsFile = readText("LAMFORK_EVENTS");
  settings.maxThreads =
      readNumber("LAMFORK_MAX_THREADS", 1, 100'000'000,
                 "a number from 1 to 100000000")
          .value_or(std::min(settings.maxThreads,
                             settings.memoryBytes / bytesPerThread));
  settings.maxStackBytes =
      readNumber("LAMFORK_MAX_STACK", 4 * KiB, INT64_MAX,
                 "a number of bytes, at least 4096")
          .value_or(std::min(settings.maxStackBytes, settings.memoryBytes / 4));
  fitThreadStacks(settings);
  return settings;
}
