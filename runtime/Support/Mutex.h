// A lock that a failed call of a library can let go of.

#ifndef LAMFORK_RUNTIME_SUPPORT_MUTEX_H
#define LAMFORK_RUNTIME_SUPPORT_MUTEX_H

#include <cassert>
#include <mutex>
#include <utility>

namespace lamfork::runtime {

/// For sections that allocate. If that fails, the thread leaves without running
/// destructors, and the call's other threads must not wait for it for ever.
class Mutex {
public:
  void lock() {
    mutex.lock();
    outer = std::exchange(innermost, this);
  }

  void unlock() {
    assert(innermost == this && "locks are released in reverse order");
    innermost = outer;
    mutex.unlock();
  }

  /// Releases those that the calling thread holds.
  static void unlockAll() {
    while (innermost)
      innermost->unlock();
  }

private:
  static inline thread_local constinit Mutex *innermost = nullptr;

  std::mutex mutex;
  Mutex *outer = nullptr;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_SUPPORT_MUTEX_H
