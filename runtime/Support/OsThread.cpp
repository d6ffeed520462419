// Starts OS threads on stacks of the runtime's making.

#include "Support/OsThread.h"
#include "Support/Machine.h"

#include <cerrno>
#include <csignal>
#include <sys/mman.h>
#include <utility>

using namespace lamfork::runtime;

// From the bottom, the memory has a guard, the signal stack, a guard and the
// stack.
constexpr size_t GuardBytes = 64 * KiB;
constexpr size_t SignalStackBytes = 512 * KiB;
constexpr size_t StackOffset = 2 * GuardBytes + SignalStackBytes;

OsThread::~OsThread() {
  join();
  if (memory)
    munmap(memory, memoryBytes);
}

bool OsThread::mapMemory(size_t stackBytes) {
  // What grows down counts as stack, and so not against the limit on data.
  size_t bytes = StackOffset + stackBytes - stackBytes % GuardBytes;
  void *start = mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK |
                         MAP_GROWSDOWN,
                     -1, 0);
  if (start == MAP_FAILED)
    return false;
  char *bottom = static_cast<char *>(start);
  if (mprotect(bottom, GuardBytes, PROT_NONE) != 0 ||
      mprotect(bottom + StackOffset - GuardBytes, GuardBytes, PROT_NONE) != 0) {
    munmap(start, bytes);
    return false;
  }
  memory = bottom;
  memoryBytes = bytes;
  return true;
}

void *OsThread::run(void *self) {
  auto &thread = *static_cast<OsThread *>(self);
  // A sanitizer sets up its own.
#ifndef LAMFORK_SANITIZE
  stack_t signalStack = {thread.memory + GuardBytes, 0, SignalStackBytes};
  sigaltstack(&signalStack, nullptr);
#endif
  thread.body(thread.argument);
  return nullptr;
}

/// All but those that a thread's own work causes.
static sigset_t signalsFromOutside() {
  sigset_t signals;
  sigfillset(&signals);
  for (int own : {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGPIPE, SIGPROF, SIGSEGV,
                  SIGSYS, SIGTRAP, SIGVTALRM, SIGXFSZ})
    sigdelset(&signals, own);
  return signals;
}

int OsThread::start(const Settings &settings, void (*function)(void *),
                    void *data) {
  if (!memory && !mapMemory(settings.threadStackBytes) &&
      !mapMemory(Settings::LeastThreadStackBytes))
    return ENOMEM;
  body = function;
  argument = data;

  pthread_attr_t attributes;
  int error = pthread_attr_init(&attributes);
  if (error != 0)
    return error;
  error = pthread_attr_setstack(&attributes, memory + StackOffset,
                                memoryBytes - StackOffset);
  // The thread inherits the mask. A library leaves signals to its host.
  sigset_t others = signalsFromOutside();
  sigset_t before;
  pthread_sigmask(SIG_BLOCK, settings.isLibrary ? &others : nullptr, &before);
  if (error == 0)
    error = pthread_create(&handle, &attributes, run, this);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  pthread_attr_destroy(&attributes);
  isJoinable = error == 0;
  return error;
}

void OsThread::join() {
  if (std::exchange(isJoinable, false))
    pthread_join(handle, nullptr);
}
