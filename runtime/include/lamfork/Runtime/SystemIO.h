// The standard streams and files, as the prelude's functions use them. Compiled
// programs and the interpreter share this code.
//
// Every function waits on a non-blocking descriptor, goes on after a signal,
// and raises neither SIGPIPE nor SIGXFSZ. Any thread may call them, on an OS
// thread's own stack.

#ifndef LAMFORK_RUNTIME_SYSTEMIO_H
#define LAMFORK_RUNTIME_SYSTEMIO_H

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

namespace lamfork::io {

/// What was read, or else "PATH: REASON".
struct Outcome {
  bool succeeded;
  std::string text;
};

//===----------------------------------------------------------------------===//
// Standard streams
//===----------------------------------------------------------------------===//
//
// These share the buffers of stdio, and so stay in order with C functions.

/// Writes the text and its ending with nothing in between. Unless the output is
/// a terminal, they may wait in the buffer.
std::error_code writeOutput(std::string_view text, std::string_view ending);

/// The same, but leaves nothing in the buffer and does not set it up.
std::error_code writeOutputNow(std::string_view text, std::string_view ending);

std::error_code flushOutput();

/// Flushes the output if that does not block. `isDone` is false if some is left
/// that nobody else is writing.
std::error_code flushOutputIfReady(bool &isDone);

/// Flushes the output first, as both may be one file, and ignores how that goes
/// if the output is claimed.
std::error_code writeError(std::string_view text, std::string_view ending,
                           std::string_view more = {});

/// Makes every other thread that writes to either stream wait for ever, since
/// the process is about to end. False if another thread has done so first.
bool claimOutput();

/// Reads a line without its line end, or nothing at the end of the input.
std::error_code readLine(std::optional<std::string> &line);

/// The rest of standard input.
Outcome readInput();

//===----------------------------------------------------------------------===//
// Files
//===----------------------------------------------------------------------===//
//
// A path such as /dev/stdin or /dev/fd/1 stands for the open stream.

Outcome readFile(std::string_view path);

/// Gives fewer than `length` bytes only at the end of the file.
Outcome readFileRange(std::string_view path, int64_t offset, int64_t length);

/// If these fail for lack of room, a regular file stays as it was.
Outcome writeFile(std::string_view path, std::string_view text);
Outcome appendFile(std::string_view path, std::string_view text);

Outcome fileSize(std::string_view path, int64_t &size);

/// The names but `.` and `..`, sorted, each followed by a zero byte.
Outcome listDir(std::string_view path);

} // namespace lamfork::io

#endif // LAMFORK_RUNTIME_SYSTEMIO_H
