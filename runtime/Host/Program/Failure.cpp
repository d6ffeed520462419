// Run-time errors and `exit`: ending the program while locations still run.

#include "Support/Failure.h"
#include "Context/WorkerStack.h"
#include "Core/Cluster.h"
#include "Core/Runtime.h"
#include "Core/Scheduler/Worker.h"

#include <cerrno>
#include <cstdarg>
#include <cstdio>
#include <cstring>
#include <unistd.h>

using namespace lamfork::runtime;

/// Stops all other output for good, and writes out what was printed. Of several
/// threads that end the program, only the first gets past the lock.
static bool silenceOthers() {
  flockfile(stdout);
  return std::fflush(stdout) == 0;
}

/// Other workers still run, so no destructor or exit handler may.
[[noreturn]] static void endNow(int status) {
  if (Runtime *runtime = Runtime::get()) {
    if (!runtime->observers.finish())
      status = FailureStatus;
    if (runtime->cluster)
      runtime->cluster->abort(status);
  }
  _exit(status);
}

void lamfork::runtime::failProgram(const char *format, ...) {
  silenceOthers();
  char message[64 * KiB];
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  std::fprintf(stderr, "%s: runtime error: %s\n", program_invocation_short_name,
               message);
  endNow(FailureStatus);
}

void lamfork::runtime::failToWrite(const char *stream) {
  failProgram("cannot write to standard %s: %s", stream, std::strerror(errno));
}

[[noreturn]] static void failAt(const LamforkSite *site, const char *message,
                                int length) {
  Worker *worker = Worker::current();
  Fiber *fiber = worker ? worker->running() : nullptr;
  // Where the place is unknown, a thread's fork is the next best thing.
  if (!site && fiber)
    site = fiber->site;
  if (!site && !fiber)
    failProgram("%.*s", length, message);

  silenceOthers();
  char position[32] = "";
  if (site)
    std::snprintf(position, sizeof position, ":%d:%d", site->line,
                  site->column);
  std::fprintf(stderr, "%s%s: runtime error at %s: %.*s\n",
               site ? site->file : program_invocation_short_name, position,
               fiber ? worker->runtime.locationName(fiber->self) : "thread",
               length, message);
  endNow(FailureStatus);
}

void lamfork_fail(LamforkFiber *, const LamforkSite *site, const char *message,
                  int64_t length) {
  onWorkerStack(
      [&] { failAt(site, message, std::min<int64_t>(length, INT32_MAX)); });
  __builtin_unreachable();
}

void lamfork_fail_format(LamforkFiber *, const LamforkSite *site,
                         const char *format, int64_t first, int64_t second,
                         int64_t third) {
  onWorkerStack([&] {
    char message[512];
    std::snprintf(message, sizeof message, format, first, second, third);
    failAt(site, message, std::strlen(message));
  });
  __builtin_unreachable();
}

void lamfork_out_of_memory(LamforkFiber *, const LamforkSite *site) {
  fail(site, "out of memory");
}

void lamfork_exit_program(LamforkFiber *, int64_t status) {
  onWorkerStack([&] {
    if (!silenceOthers())
      failToWrite("output");
    Runtime::get()->reportStats(/*hasEnded=*/false);
    endNow(status & 0xFF);
  });
  __builtin_unreachable();
}
