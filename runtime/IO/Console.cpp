// Standard input, output and error. Output goes through stdio, so that it stays
// in order with that of C functions.

#include "IO/Console.h"
#include "IO/Blocking.h"
#include "Support/Failure.h"
#include "lamfork/Runtime/Heap.h"

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <poll.h>
#include <stdio_ext.h>
#include <unistd.h>

using namespace lamfork::runtime;

static void flushOutput() {
  if (std::fflush(stdout) != 0)
    failToWrite("output");
}

bool lamfork::runtime::flushOutputWithoutBlocking() {
  // The holder rouses the monitor when it is done.
  if (ftrylockfile(stdout) != 0)
    return true;
  // A pipe that is ready takes as much as stdio buffers for it.
  pollfd output = {STDOUT_FILENO, POLLOUT, 0};
  if (__fpending(stdout) != 0 && poll(&output, 1, 0) == 1)
    flushOutput();
  bool isDone = __fpending(stdout) == 0;
  funlockfile(stdout);
  return isDone;
}

void lamfork_print(LamforkFiber *fiber, const char *text, int64_t length) {
  whileBlocking(fiber, [&] {
    flockfile(stdout);
    // Another process may share the file, so no write ends within a line.
    bool overflows = __fpending(stdout) + length >= __fbufsize(stdout);
    if (overflows)
      flushOutput();
    if (length != 0)
      std::fwrite(text, 1, length, stdout);
    std::fputc('\n', stdout);
    if (ferror_unlocked(stdout))
      failToWrite("output");
    funlockfile(stdout);
  });
}

void lamfork_eprint(LamforkFiber *fiber, const char *text, int64_t length) {
  whileBlocking(fiber, [&] {
    // The two may be the same file, in which lines must keep their order.
    flockfile(stdout);
    flushOutput();
    std::string line = std::string(std::string_view(text, length)) + '\n';
    if (std::fwrite(line.data(), 1, line.size(), stderr) != line.size())
      failToWrite("error");
    funlockfile(stdout);
  });
}

bool lamfork_read_line(LamforkFiber *fiber, LamforkString *line) {
  ssize_t length = 0;
  whileBlocking(fiber, [&] {
    char *text = nullptr;
    size_t capacity = 0;
    errno = 0;
    length = getline(&text, &capacity, stdin);
    if (length < 0 && errno == ENOMEM)
      lamfork_out_of_memory(fiber, nullptr);
    std::string_view content(text, std::max<ssize_t>(length, 0));
    if (content.ends_with('\n'))
      content.remove_suffix(content.ends_with("\r\n") ? 2 : 1);
    lamfork_string_new(fiber, content.data(), content.size(), line);
    std::free(text);
  });
  return length >= 0;
}
