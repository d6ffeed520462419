// The standard streams. They use the buffers of stdio but not its writes, which
// drop the buffer when a descriptor would block or a signal interrupts them.

#include "Support/Descriptors.h"
#include "lamfork/Runtime/SystemIO.h"

#include <atomic>
#include <climits>
#include <cstdio>
#include <cwchar>
#include <fcntl.h>
#include <mutex>
#include <poll.h>
#include <stdio_ext.h>
#include <thread>
#include <unistd.h>

#ifdef LAMFORK_SANITIZE_THREAD
#include <sanitizer/tsan_interface.h>
#endif

using namespace lamfork;

// ThreadSanitizer does not see the locks of stdio, so these tell it.

static void noteLocked([[maybe_unused]] FILE *stream) {
#ifdef LAMFORK_SANITIZE_THREAD
  __tsan_acquire(stream);
#endif
}

static void lockStream(FILE *stream) {
  flockfile(stream);
  noteLocked(stream);
}

static bool tryLockStream(FILE *stream) {
  if (ftrylockfile(stream) != 0)
    return false;
  noteLocked(stream);
  return true;
}

static void unlockStream(FILE *stream) {
#ifdef LAMFORK_SANITIZE_THREAD
  __tsan_release(stream);
#endif
  funlockfile(stream);
}

//===----------------------------------------------------------------------===//
// Output
//===----------------------------------------------------------------------===//

/// The thread that is ending the process.
static std::atomic<std::thread::id> claimant;

static bool isClaimed() { return claimant.load() != std::thread::id(); }

static bool isClaimedByAnother() {
  return isClaimed() && claimant.load() != std::this_thread::get_id();
}

namespace {
/// Guards both output streams.
struct OutputLock {
  OutputLock() {
    lockStream(stdout);
    if (!isClaimedByAnother())
      return;
    unlockStream(stdout);
    while (true)
      pause();
  }
  ~OutputLock() { unlockStream(stdout); }
};
} // namespace

bool io::claimOutput() {
  // The lock lets a write that has begun come to its end.
  lockStream(stdout);
  bool isFirst = !isClaimedByAnother();
  if (isFirst)
    claimant = std::this_thread::get_id();
  unlockStream(stdout);
  return isFirst;
}

/// Writes what is in the buffer, and then the rest. Needs the lock.
static std::error_code drain(std::string_view text = {},
                             std::string_view ending = {}) {
  if (std::fwide(stdout, 0) > 0 && std::fflush(stdout) != 0)
    return io::lastError();
  std::string_view buffered(stdout->_IO_write_base, __fpending(stdout));
  std::error_code error =
      io::writeAll(fileno_unlocked(stdout), {buffered, text, ending});
  if (!buffered.empty())
    __fpurge(stdout);
  return error;
}

std::error_code io::writeOutput(std::string_view text,
                                std::string_view ending) {
  // A pipe takes this much in one piece, and without blocking once it is ready.
  static char buffer[PIPE_BUF];
  OutputLock lock;
  if (__fbufsize(stdout) == 0 && !__flbf(stdout))
    std::setvbuf(stdout, buffer, isatty(fileno(stdout)) ? _IOLBF : _IOFBF,
                 sizeof buffer);
  size_t bytes = text.size() + ending.size();
  if (__flbf(stdout) || bytes >= __fbufsize(stdout))
    return drain(text, ending);
  // Another process may share the file, so no write ends within a line.
  if (__fpending(stdout) + bytes >= __fbufsize(stdout))
    if (std::error_code error = drain())
      return error;
  for (std::string_view piece : {text, ending})
    if (!piece.empty() &&
        fwrite_unlocked(piece.data(), 1, piece.size(), stdout) != piece.size())
      return std::make_error_code(std::errc::io_error);
  return {};
}

std::error_code io::writeOutputNow(std::string_view text,
                                   std::string_view ending) {
  OutputLock lock;
  return drain(text, ending);
}

std::error_code io::flushOutput() { return writeOutputNow({}, {}); }

std::error_code io::flushOutputIfReady(bool &isDone) {
  isDone = true;
  if (!tryLockStream(stdout))
    return {};
  std::error_code error;
  if (!isClaimed() && __fpending(stdout) != 0) {
    pollfd output = {fileno_unlocked(stdout), POLLOUT, 0};
    isDone = poll(&output, 1, 0) == 1;
    if (isDone)
      error = drain();
  }
  unlockStream(stdout);
  return error;
}

std::error_code io::writeError(std::string_view text, std::string_view ending,
                               std::string_view more) {
  OutputLock lock;
  if (std::error_code error = drain(); error && !isClaimed())
    return error;
  // C code may have given the stream a buffer.
  std::fflush(stderr);
  return writeAll(fileno(stderr), {text, ending, more});
}

//===----------------------------------------------------------------------===//
// Input
//===----------------------------------------------------------------------===//

static std::string_view bufferedInput() {
  return {stdin->_IO_read_ptr, stdin->_IO_read_end};
}

/// Leaves the buffer empty only at the end of the input. Needs the stream's
/// lock, but does not hold it while it waits, because `exit` may want it.
static std::error_code fillInput() {
  while (bufferedInput().empty() && !feof_unlocked(stdin)) {
    // After an `ungetc`, there may be more in a second buffer.
    if (!stdin->_IO_save_base) {
      int descriptor = fileno_unlocked(stdin);
      if (descriptor < 0)
        return io::lastError();
      unlockStream(stdin);
      if ((fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_WRONLY)
        io::waitFor(descriptor, POLLIN);
      lockStream(stdin);
    }
    if (int first = getc_unlocked(stdin); first != EOF) {
      std::ungetc(first, stdin);
    } else if (!feof_unlocked(stdin)) {
      std::error_code error = io::lastError();
      clearerr_unlocked(stdin);
      if (error.value() != EINTR && error.value() != EAGAIN)
        return error;
    }
  }
  return {};
}

/// Appends the input to `text`: all of it, or up to and with a line end.
static std::error_code takeInput(std::string &text, bool stopsAtLineEnd) {
  // Keeps a line whole while the stream's own lock is let go.
  static std::mutex readers;
  std::lock_guard lock(readers);
  lockStream(stdin);
  std::error_code error;
  while (!(error = fillInput()) && !bufferedInput().empty()) {
    std::string_view taken = bufferedInput();
    size_t lineEnd = stopsAtLineEnd ? taken.find('\n') : taken.npos;
    if (lineEnd != taken.npos)
      taken = taken.substr(0, lineEnd + 1);
    text += taken;
    stdin->_IO_read_ptr += taken.size();
    if (lineEnd != taken.npos)
      break;
  }
  unlockStream(stdin);
  return error;
}

std::error_code io::readLine(std::optional<std::string> &line) {
  std::string &text = line.emplace();
  std::error_code error = takeInput(text, /*stopsAtLineEnd=*/true);
  if (error || text.empty())
    line.reset();
  else if (text.ends_with('\n'))
    text.resize(text.size() - (text.ends_with("\r\n") ? 2 : 1));
  return error;
}

io::Outcome io::readInput() {
  std::string text;
  if (std::error_code error = takeInput(text, /*stopsAtLineEnd=*/false))
    return {false, "standard input: " + error.message()};
  return {true, std::move(text)};
}
