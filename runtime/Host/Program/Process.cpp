// Prepares the process that a program has to itself.

#include "Host/Program/Process.h"
#include "Support/Failure.h"

#include <csignal>
#include <fcntl.h>
#include <new>
#include <unistd.h>

using namespace lamfork;

/// A file that got the number of a closed stream would be taken for it. The
/// placeholder has the wrong mode, so using the stream still fails.
static void occupyClosedStreams() {
  for (int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    if (fcntl(stream, F_GETFD) < 0)
      open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

/// Lets a failed write of C code return its error. Unlike an ignored signal, a
/// handled one is back at its default in a program that C code starts.
static void survive(int number) {
  struct sigaction action = {};
  if (sigaction(number, nullptr, &action) != 0 || action.sa_handler != SIG_DFL)
    return;
  action.sa_handler = [](int) {};
  action.sa_flags = SA_RESTART;
  sigaction(number, &action, nullptr);
}

void runtime::prepareProcess([[maybe_unused]] const Settings &settings) {
  occupyClosedStreams();
  survive(SIGPIPE);
  survive(SIGXFSZ);
  std::set_new_handler([] { lamfork_out_of_memory(nullptr, nullptr); });
#ifndef LAMFORK_SANITIZE
  capAllocations(settings.memoryBytes);
#endif
}

#ifdef LAMFORK_SANITIZE_ADDRESS
/// A fake stack for every fiber would cost more than many threads can afford,
/// and a failed allocation is the runtime's to report.
extern "C" [[gnu::visibility("default")]] const char *__asan_default_options() {
  return "detect_stack_use_after_return=0:allocator_may_return_null=1";
}
#endif
