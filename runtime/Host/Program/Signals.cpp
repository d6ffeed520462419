// Keeps signal handlers off the stacks of fibers.
//
// The kernel runs a handler on the stack in use unless it was installed with
// SA_ONSTACK, and a fiber's stack has no room for one. So the program stands in
// for the C library's functions that install handlers, and adds that flag. The
// dynamic linker prefers these definitions, also in a preloaded profiler. They
// are weak, as C code may use the names for something else. Under a sanitizer,
// which has its own stand-ins, every stack is large.

#include <csignal>

#ifndef LAMFORK_SANITIZE

#define LAMFORK_STAND_IN [[gnu::weak, gnu::visibility("default")]]

extern "C" int __sigaction(int, const struct sigaction *, struct sigaction *);

static int install(int number, const struct sigaction *action,
                   struct sigaction *before) {
  if (!action)
    return __sigaction(number, nullptr, before);
  struct sigaction amended = *action;
  amended.sa_flags |= SA_ONSTACK;
  return __sigaction(number, &amended, before);
}

static sighandler_t install(int number, sighandler_t handler, int flags) {
  struct sigaction action = {};
  struct sigaction before = {};
  action.sa_handler = handler;
  action.sa_flags = flags;
  return install(number, &action, &before) == 0 ? before.sa_handler : SIG_ERR;
}

// NOLINTBEGIN(readability-identifier-naming)
extern "C" {

LAMFORK_STAND_IN int sigaction(int number, const struct sigaction *action,
                               struct sigaction *before) noexcept {
  return install(number, action, before);
}

LAMFORK_STAND_IN sighandler_t signal(int number,
                                     sighandler_t handler) noexcept {
  return install(number, handler, SA_RESTART);
}

LAMFORK_STAND_IN sighandler_t bsd_signal(int number,
                                         sighandler_t handler) noexcept {
  return install(number, handler, SA_RESTART);
}

LAMFORK_STAND_IN sighandler_t sysv_signal(int number,
                                          sighandler_t handler) noexcept {
  return install(number, handler, SA_RESETHAND | SA_NODEFER);
}

/// What `signal` is in strict ISO C.
LAMFORK_STAND_IN sighandler_t __sysv_signal(int number,
                                            sighandler_t handler) noexcept {
  return install(number, handler, SA_RESETHAND | SA_NODEFER);
}

LAMFORK_STAND_IN sighandler_t sigset(int number,
                                     sighandler_t handler) noexcept {
  struct sigaction action = {};
  if (handler != SIG_HOLD)
    action.sa_handler = install(number, handler, 0);
  else if (install(number, nullptr, &action) != 0)
    return SIG_ERR;
  sigset_t one;
  sigset_t before;
  sigemptyset(&one);
  if (action.sa_handler == SIG_ERR || sigaddset(&one, number) != 0)
    return SIG_ERR;
  pthread_sigmask(handler == SIG_HOLD ? SIG_BLOCK : SIG_UNBLOCK, &one, &before);
  return sigismember(&before, number) ? SIG_HOLD : action.sa_handler;
}

} // extern "C"
// NOLINTEND(readability-identifier-naming)

#endif
