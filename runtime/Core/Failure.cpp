// Words the line of a run-time error. The host decides what ends with it.

#include "Support/Failure.h"
#include "Context/WorkerStack.h"
#include "Core/Runtime.h"
#include "Core/Scheduler/Worker.h"

#include <cerrno>
#include <climits>
#include <cstdarg>
#include <cstdio>

using namespace lamfork::runtime;

// Nothing here allocates, as the error may be that memory has run out.

[[noreturn]] static void failNowhere(std::string_view message) {
  char place[NAME_MAX + 32];
  std::snprintf(place, sizeof place,
                "%s: runtime error: ", program_invocation_short_name);
  endWithError(place, message);
}

void lamfork::runtime::failProgram(const char *format, ...) {
  char message[16 * KiB];
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  failNowhere(message);
}

[[noreturn]] static void failAt(const LamforkSite *site,
                                std::string_view message) {
  Worker *worker = Worker::current();
  Fiber *fiber = worker ? worker->running() : nullptr;
  // Where the place is unknown, a thread's fork is the next best thing.
  if (!site && fiber)
    site = fiber->site;
  if (!site && !fiber)
    failNowhere(message);

  char position[32] = "";
  if (site)
    std::snprintf(position, sizeof position, ":%d:%d", site->line,
                  site->column);
  char place[2 * PATH_MAX];
  std::snprintf(place, sizeof place, "%s%s: runtime error at %s: ",
                site ? site->file : program_invocation_short_name, position,
                fiber ? worker->runtime.locationName(fiber->self) : "thread");
  endWithError(place, message);
}

void lamfork_fail(LamforkFiber *, const LamforkSite *site, const char *message,
                  int64_t length) {
  onWorkerStack([&] { failAt(site, std::string_view(message, length)); });
  __builtin_unreachable();
}

void lamfork_fail_format(LamforkFiber *, const LamforkSite *site,
                         const char *format, int64_t first, int64_t second,
                         int64_t third) {
  onWorkerStack([&] {
    char message[512];
    std::snprintf(message, sizeof message, format, first, second, third);
    failAt(site, message);
  });
  __builtin_unreachable();
}

void lamfork_out_of_memory(LamforkFiber *, const LamforkSite *site) {
  fail(site, "out of memory");
}
