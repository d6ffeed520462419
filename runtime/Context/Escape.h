// Giving up all that an OS thread is doing, when a call of a library has
// failed.

#ifndef LAMFORK_RUNTIME_CONTEXT_ESCAPE_H
#define LAMFORK_RUNTIME_CONTEXT_ESCAPE_H

namespace lamfork::runtime {

/// Runs `body(argument)` on the thread's own stack. False if it escaped.
bool attempt(void (*body)(void *), void *argument);

template <typename Body>
bool attempt(Body body) {
  return attempt([](void *closure) { (*static_cast<Body *>(closure))(); },
                 &body);
}

/// Leaves the thread's innermost attempt, from any stack. No destructor runs,
/// so the thread must hold no lock; see Support/Mutex.h.
[[noreturn]] void escape();

} // namespace lamfork::runtime

#endif // LAMFORK_RUNTIME_CONTEXT_ESCAPE_H
