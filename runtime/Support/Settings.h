// The LAMFORK_* settings of a compiled program.

#ifndef LAMFORK_RUNTIME_SUPPORT_SETTINGS_H
#define LAMFORK_RUNTIME_SUPPORT_SETTINGS_H

#include "Support/Machine.h"

#include <optional>
#include <string>

namespace lamfork::runtime {

struct Settings {
  /// Reads the environment. A bad value ends the program with a message that
  /// names the variable. By default the workers get one of `coreShares` equal
  /// parts of the cores.
  static Settings fromEnvironment(unsigned coreShares = 1);

  static constexpr unsigned MostWorkers = 4096;
  unsigned workers = 1;
  bool fuse = true;
  /// Under MPI, every thread that may move does.
  bool moveAll = false;
  bool stats = false;
  std::optional<uint64_t> chaosSeed;
  std::string traceFile;
  std::string eventsFile;
  uint64_t maxThreads = 2'000'000;
  uint64_t maxStackBytes = 1024 * MiB;
  /// The memory that the process may use.
  uint64_t memoryBytes = UINT64_MAX;

  static constexpr uint64_t LeastThreadStackBytes = 8 * MiB;
  /// The stack of an OS thread, on which C code runs.
  uint64_t threadStackBytes = LeastThreadStackBytes;
  /// Spares beyond one for each declared location, for threads that block.
  uint64_t extraSpares = 256;
  /// The runtime is a guest in the process of a library's caller.
  bool isLibrary = false;
};

/// Ends the program because `variable` has a value that is not as `expected`.
[[noreturn]] void rejectSetting(const char *variable, const char *expected);

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_SUPPORT_SETTINGS_H
