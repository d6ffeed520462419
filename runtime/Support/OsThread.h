// An OS thread of the runtime.

#ifndef LAMFORK_RUNTIME_SUPPORT_OSTHREAD_H
#define LAMFORK_RUNTIME_SUPPORT_OSTHREAD_H

#include "Support/Settings.h"

#include <pthread.h>

namespace lamfork::runtime {

/// Unlike std::thread, it has a second stack for signal handlers, and its
/// stacks do not use up the memory that the program may allocate.
class OsThread {
public:
  OsThread() = default;
  OsThread(const OsThread &) = delete;
  ~OsThread();

  /// Runs `function(data)`. Returns 0, or an error number.
  int start(const Settings &settings, void (*function)(void *), void *data);

  /// Waits for its end, if it was started.
  void join();

private:
  static void *run(void *self);
  bool mapMemory(size_t stackBytes);

  char *memory = nullptr;
  size_t memoryBytes = 0;
  void (*body)(void *) = nullptr;
  void *argument = nullptr;
  pthread_t handle = {};
  bool isJoinable = false;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_SUPPORT_OSTHREAD_H
