// What sleeping threads wait on.

#ifndef LAMFORK_RUNTIME_SUPPORT_SEMAPHORE_H
#define LAMFORK_RUNTIME_SUPPORT_SEMAPHORE_H

#include "Support/Machine.h"

#include <ctime>
#include <semaphore.h>

namespace lamfork::runtime {

/// POSIX's semaphore: posting takes no lock and little stack. The one of
/// libstdc++ 12 spins first, and can lose a wake-up.
class Semaphore {
public:
  Semaphore() { sem_init(&semaphore, 0, 0); }
  Semaphore(const Semaphore &) = delete;
  ~Semaphore() { sem_destroy(&semaphore); }

  void post() { sem_post(&semaphore); }

  void wait() {
    while (sem_wait(&semaphore) != 0) {
    }
  }

  /// May return early, and orders no memory.
  void waitUntil(Clock::time_point deadline) {
    constexpr int64_t billion = 1'000'000'000;
    int64_t nanoseconds =
        std::chrono::nanoseconds(deadline.time_since_epoch()).count();
    timespec time = {nanoseconds / billion, nanoseconds % billion};
    sem_clockwait(&semaphore, CLOCK_MONOTONIC, &time);
  }

private:
  sem_t semaphore;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_SUPPORT_SEMAPHORE_H
