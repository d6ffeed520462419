// Standard input, output and error, for fibers.

#include "Core/Runtime.h"
#include "IO/Blocking.h"
#include "Support/Failure.h"
#include "lamfork/Runtime/Heap.h"

#include <cstring>

using namespace lamfork;
using namespace lamfork::runtime;

static void write(LamforkFiber *fiber, std::string_view text,
                  std::string_view ending) {
  whileBlocking(fiber, [&] {
    // Nobody would flush the buffer after a call of a library.
    bool isNow = Fiber::from(fiber).worker->runtime.settings.isLibrary;
    if (std::error_code error = isNow ? io::writeOutputNow(text, ending)
                                      : io::writeOutput(text, ending))
      failToWrite("output", error.value());
  });
}

void lamfork_print(LamforkFiber *fiber, const char *text, int64_t length) {
  write(fiber, std::string_view(text, length), "\n");
}

void lamfork_write(LamforkFiber *fiber, const char *text, int64_t length) {
  write(fiber, std::string_view(text, length), "");
}

void lamfork_eprint(LamforkFiber *fiber, const char *text, int64_t length) {
  whileBlocking(fiber, [&] {
    if (std::error_code error = io::flushOutput())
      failToWrite("output", error.value());
    if (std::error_code error =
            io::writeError(std::string_view(text, length), "\n"))
      failToWrite("error", error.value());
  });
}

bool lamfork_read_line(LamforkFiber *fiber, LamforkString *line) {
  return giveOutcome(fiber, line, [] {
    std::optional<std::string> text;
    if (std::error_code error = io::readLine(text))
      failProgram("cannot read standard input: %s",
                  std::strerror(error.value()));
    return io::Outcome{text.has_value(), std::move(text).value_or("")};
  });
}

bool lamfork_read_input(LamforkFiber *fiber, LamforkString *result) {
  return giveOutcome(fiber, result, io::readInput);
}
