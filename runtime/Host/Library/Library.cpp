// What a library keeps between calls: its constants, its idle sessions and each
// thread's last error. It changes nothing that belongs to the process.

#include "lamfork/Runtime/Library.h"
#include "Core/Scheduler/Worker.h"
#include "Host/Library/Session.h"
#include "Support/Failure.h"

#include <algorithm>
#include <cerrno>
#include <new>
#include <pthread.h>

using namespace lamfork::runtime;

// NOLINTBEGIN(readability-identifier-naming)
namespace __gnu_cxx {
/// Frees the reserve for exceptions that libstdc++ allocates as it is loaded.
void __freeres();
} // namespace __gnu_cxx
// NOLINTEND(readability-identifier-naming)

namespace {
/// It has no destructor, as other threads may call while the process exits.
struct Library {
  /// Guards the lists and `running`.
  std::mutex mutex;
  /// Last in, first out, so that one caller keeps using the same workers.
  Session *idle = nullptr;
  /// Those whose threads a `fork` has left behind. Nothing may touch them.
  Session *orphaned = nullptr;
  int64_t running = 0;
  /// The constants have been freed.
  std::atomic<bool> isClosed = false;
  std::atomic<unsigned> workers = 0;

  /// Held while the constants are evaluated.
  pthread_mutex_t evaluating = PTHREAD_MUTEX_INITIALIZER;
  /// The session that is doing so, and then the one that has their memory.
  std::atomic<Session *> evaluator = nullptr;
  std::atomic<Session *> constants = nullptr;

  pthread_once_t once = PTHREAD_ONCE_INIT;
  /// Each thread's Message. A thread_local one would keep the library loaded.
  pthread_key_t errorKey = 0;
  std::atomic<bool> hasErrorKey = false;
};
} // namespace

static constinit Library library;

/// Whether the thread's last call failed. If it has no Message, there was no
/// room for one.
static thread_local constinit bool hasError = false;

static void setError(Message message) {
  hasError = true;
  if (library.hasErrorKey &&
      pthread_setspecific(library.errorKey, message.get()) == 0)
    std::ignore = message.release();
}

static void clearError() {
  if (!std::exchange(hasError, false) || !library.hasErrorKey)
    return;
  Message message(static_cast<char *>(pthread_getspecific(library.errorKey)));
  pthread_setspecific(library.errorKey, nullptr);
}

static void continueInChild() {
  while (Session *session = library.idle) {
    library.idle = std::exchange(session->next, library.orphaned);
    library.orphaned = session;
  }
  Worker::forgetHelpers();
  library.evaluating = PTHREAD_MUTEX_INITIALIZER;
  library.evaluator = nullptr;
  library.mutex.unlock();
}

static void setUp() {
  library.hasErrorKey = pthread_key_create(&library.errorKey, std::free) == 0;
  pthread_atfork([] { library.mutex.lock(); }, [] { library.mutex.unlock(); },
                 continueInChild);
#ifndef LAMFORK_SANITIZE
  // The library has its own copy of libstdc++, so the host's handler stays.
  std::set_new_handler([] {
    if (Session::isEntered())
      lamfork_out_of_memory(nullptr, nullptr);
    std::abort();
  });
#endif
}

/// Runs at `dlclose` and at exit.
[[gnu::destructor]] static void tearDown() {
  std::unique_lock lock(library.mutex);
  Session *idle = std::exchange(library.idle, nullptr);
  // Only at exit can a call be running, and then the rest need not be freed.
  bool isUnused = library.isClosed = library.running == 0;
  Session *constants = isUnused ? library.constants.exchange(nullptr) : nullptr;
  lock.unlock();
  while (idle)
    Session::destroy(std::exchange(idle, idle->next));
  Session::destroy(constants);
  if (!isUnused)
    return;
  clearError();
  if (library.hasErrorKey.exchange(false))
    pthread_key_delete(library.errorKey);
#ifndef LAMFORK_SANITIZE
  __gnu_cxx::__freeres();
#endif
}

/// Runs a call on `session`, which may be null for lack of memory, and sets the
/// thread's error.
static bool run(Session *session, LamforkEntry entry,
                std::span<LamforkTransfer> transfers) {
  bool succeeded = session && session->call(entry, transfers);
  // A call that C code made meanwhile may have left one.
  clearError();
  if (!succeeded)
    setError(session ? std::move(session->message) : nullptr);
  return succeeded;
}

/// If that fails, the next call tries again.
static bool evaluateConstants() {
  if (library.isClosed) {
    hasError = true;
    return false;
  }
  if (Session::isEntered() && &Session::current() == library.evaluator) {
    lamfork_library_reject("a constant's C function called the library");
    return false;
  }
  pthread_mutex_lock(&library.evaluating);
  if (!library.constants) {
    Session *session = library.evaluator = Session::create(library.workers);
    auto entry = [](LamforkFiber *fiber, const int64_t *) {
      lamfork_init(fiber);
    };
    if (run(session, entry, {})) {
      session->retire();
      library.constants = session;
    } else if (session && session->forgetConstants()) {
      Session::destroy(session);
    }
    library.evaluator = nullptr;
  }
  bool succeeded = library.constants;
  pthread_mutex_unlock(&library.evaluating);
  return succeeded;
}

/// Counts a call in, and gives it an idle session if there is one.
static Session *beginCall() {
  std::lock_guard lock(library.mutex);
  ++library.running;
  return library.idle ? std::exchange(library.idle, library.idle->next)
                      : nullptr;
}

static void endCall(Session *session) {
  std::lock_guard lock(library.mutex);
  --library.running;
  if (session)
    session->next = std::exchange(library.idle, session);
}

int lamfork_library_call(LamforkEntry entry, LamforkTransfer *transfers,
                         int64_t count) {
  pthread_once(&library.once, setUp);
  // A cancelled thread would leave its call half done.
  int cancelState = 0;
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancelState);
  clearError();
  Session *session = beginCall();
  bool succeeded = library.constants || evaluateConstants();
  if (succeeded) {
    unsigned workers = library.workers;
    if (!session || session->chosenWorkers != workers) {
      Session::destroy(session);
      session = Session::create(workers);
    }
    succeeded = run(session, entry, {transfers, size_t(count)});
    if (!succeeded)
      Session::destroy(std::exchange(session, nullptr));
  }
  endCall(session);
  pthread_setcancelstate(cancelState, nullptr);
  return succeeded ? 0 : FailureStatus;
}

int lamfork_library_reject(const char *message) {
  pthread_once(&library.once, setUp);
  clearError();
  setError(joinMessage("runtime error: ", message));
  return FailureStatus;
}

const char *lamfork_library_error() {
  if (!hasError)
    return "";
  if (library.isClosed)
    return "runtime error: the process is exiting";
  void *message =
      library.hasErrorKey ? pthread_getspecific(library.errorKey) : nullptr;
  return message ? static_cast<char *>(message)
                 : "runtime error: out of memory";
}

void lamfork_library_set_workers(int workers) {
  library.workers = std::clamp<int>(workers, 0, Settings::MostWorkers);
}
