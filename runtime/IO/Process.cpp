// The program's arguments, and time.

#include "Core/Runtime.h"
#include "Core/Scheduler/Worker.h"
#include "lamfork/Runtime/Heap.h"

#include <cstring>

using namespace lamfork::runtime;

using Seconds = std::chrono::duration<double>;

int64_t lamfork_argument_count(LamforkFiber *) {
  return Runtime::get()->program.arguments.size();
}

void lamfork_argument(LamforkFiber *fiber, int64_t index, LamforkString *text) {
  const char *argument = Runtime::get()->program.arguments[index];
  lamfork_string_new(fiber, argument, std::strlen(argument), text);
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
