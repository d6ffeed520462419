// Run-time errors and `exit`: ending the process while locations still run.

#include "Context/WorkerStack.h"
#include "Core/Cluster.h"
#include "Host/Program/Process.h"
#include "Support/Failure.h"
#include "lamfork/Runtime/SystemIO.h"

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <unistd.h>

using namespace lamfork;
using namespace lamfork::runtime;

/// Generated code defines it under `-g`.
extern "C" [[gnu::weak]] const char lamfork_debug_build;

/// The status of a process that SIGPIPE has ended, as a shell reports it.
constexpr int ClosedPipeStatus = 128 + SIGPIPE;

/// Of several threads that end the program, only the first returns.
static void silenceOthers() {
  while (!io::claimOutput())
    pause();
}

void runtime::exitProcess(int status) {
  // An exit handler of C code may itself fail.
  static bool isExiting = false;
  if (std::exchange(isExiting, true))
    _exit(status);
  // The sanitizers would take all that the other locations hold for leaks.
  if constexpr (SanitizerStackBytes != 0) {
    fcloseall();
    _exit(status);
  }
  std::exit(status);
}

[[noreturn]] static void endNow(int status) {
  if (Runtime *runtime = Runtime::get()) {
    if (!runtime->observers.finish())
      status = FailureStatus;
    if (runtime->cluster)
      runtime->cluster->abort(status);
  }
  exitProcess(status);
}

static bool isTraced() {
  bool found = false;
  forEachLine("/proc/self/status", [&](std::string_view line) {
    found |= line.starts_with("TracerPid:") && !line.ends_with("\t0");
  });
  return found;
}

void runtime::endWithError(std::string_view place, std::string_view message) {
  silenceOthers();
  std::ignore = io::writeError(place, message, "\n");
  if (&lamfork_debug_build && isTraced()) {
    // A debugger stops here. Under another tracer, such as strace, it goes on.
    std::signal(SIGTRAP, SIG_IGN);
    std::raise(SIGTRAP);
  }
  endNow(FailureStatus);
}

void runtime::failToWrite(const char *stream, int error) {
  if (error != EPIPE)
    failProgram("cannot write to standard %s: %s", stream,
                std::strerror(error));
  // The reader has all that it wants, as in `program | head`.
  silenceOthers();
  endNow(ClosedPipeStatus);
}

void lamfork_exit_program(LamforkFiber *, int64_t status) {
  onWorkerStack([&] {
    silenceOthers();
    if (std::error_code error = io::flushOutput())
      failToWrite("output", error.value());
    Runtime::get()->reportStats(/*hasEnded=*/false);
    endNow(status & 0xFF);
  });
  __builtin_unreachable();
}
