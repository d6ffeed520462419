// What one call of a library has to itself.

#ifndef LAMFORK_RUNTIME_HOST_LIBRARY_SESSION_H
#define LAMFORK_RUNTIME_HOST_LIBRARY_SESSION_H

#include "Core/Runtime.h"
#include "Heap/Space.h"
#include "lamfork/Runtime/Library.h"

#include <cstdlib>

namespace lamfork::runtime {

struct Free {
  void operator()(char *memory) const { std::free(memory); }
};

/// A C string from malloc.
using Message = std::unique_ptr<char, Free>;

/// Null if there is no memory.
Message joinMessage(std::string_view first, std::string_view second);

/// A runtime and its memory. It serves one call after another, until one fails.
/// Nothing outlives a call but its results, which are copies, so a failure
/// drops the fibers and the memory without unwinding.
class Session : Space {
public:
  /// Zero workers stand for the default. Null if there is no memory.
  static Session *create(unsigned workers) {
    void *memory = std::malloc(sizeof(Session));
    return memory ? new (memory) Session(workers) : nullptr;
  }
  static void destroy(Session *session) {
    if (session)
      session->~Session();
    std::free(session);
  }

  /// That of the call for which this thread works.
  static Session &current() { return static_cast<Session &>(Space::current()); }
  static bool isEntered() {
    Space *entered = Space::enter(nullptr);
    Space::enter(entered);
    return entered;
  }

  /// If it fails, `message` says why, and the session can only be destroyed.
  bool call(LamforkEntry entry, std::span<LamforkTransfer> values);

  /// Ends its threads, and keeps its objects.
  void retire();

  /// After a failure, releases the constants that have been evaluated, so that
  /// nothing refers to its memory. False if even that fails.
  bool forgetConstants();

  /// Stops the call. Needs an OS thread's own stack.
  [[noreturn]] void fail(std::string_view place, std::string_view text);

  const unsigned chosenWorkers;
  std::span<LamforkTransfer> transfers;
  Message message;
  /// The next in the library's list.
  Session *next = nullptr;

private:
  explicit Session(unsigned workers) : chosenWorkers(workers) {}
  ~Session() { retire(); }

  void start();

  std::unique_ptr<Runtime> runtime;
  std::atomic<bool> hasFailed = false;
};

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_HOST_LIBRARY_SESSION_H
