// The program's arguments, its environment, and time.

#include "Context/WorkerStack.h"
#include "Core/Runtime.h"
#include "Core/Scheduler/Worker.h"
#include "lamfork/Runtime/Heap.h"

#include <cstdlib>
#include <cstring>

using namespace lamfork::runtime;

using Seconds = std::chrono::duration<double>;

static const Runtime &runtimeOf(LamforkFiber *fiber) {
  return Fiber::from(fiber).worker->runtime;
}

int64_t lamfork_worker_count(LamforkFiber *fiber) {
  return runtimeOf(fiber).settings.workers;
}

int64_t lamfork_argument_count(LamforkFiber *fiber) {
  return runtimeOf(fiber).program.arguments.size();
}

void lamfork_argument(LamforkFiber *fiber, int64_t index, LamforkString *text) {
  const char *argument = runtimeOf(fiber).program.arguments[index];
  lamfork_string_new(fiber, argument, std::strlen(argument), text);
}

bool lamfork_env(LamforkFiber *fiber, const char *name, int64_t length,
                 LamforkString *value) {
  const char *found = nullptr;
  onWorkerStack([&] {
    // With either of these bytes, C would find a part of another variable.
    std::string wanted(std::string_view(name, length));
    if (wanted.find_first_of("=\0", 0, 2) == wanted.npos)
      found = std::getenv(wanted.c_str());
  });
  lamfork_string_new(fiber, found, found ? std::strlen(found) : 0, value);
  return found;
}

double lamfork_now(LamforkFiber *) {
  return Seconds(Clock::now().time_since_epoch()).count();
}

void lamfork_sleep(LamforkFiber *fiber, double seconds) {
  // A century is as good as for ever, and the clock can still count it.
  constexpr Seconds longest = std::chrono::years(100);
  // Written so that NaN does not sleep either.
  if (!(seconds > 0))
    return;
  Seconds time = std::min(Seconds(seconds), longest);
  Fiber::from(fiber).worker->sleepUntil(
      Clock::now() + std::chrono::ceil<Clock::duration>(time));
}
