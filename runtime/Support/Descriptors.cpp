// Repeats system calls that are interrupted, would block or stop short.

#include "Support/Descriptors.h"

#include <algorithm>
#include <cassert>
#include <csignal>
#include <fcntl.h>
#include <poll.h>
#include <span>
#include <sys/uio.h>
#include <unistd.h>
#include <utility>

using namespace lamfork;

io::File::File(const std::string &path, int flags, mode_t mode) {
  do
    descriptor = open(path.c_str(), flags | O_CLOEXEC | O_NOCTTY, mode);
  while (descriptor < 0 && errno == EINTR);
}

io::File::~File() {
  if (isOpen())
    ::close(descriptor);
}

std::error_code io::File::close() {
  // Linux closes the file even if the call is interrupted.
  if (::close(std::exchange(descriptor, -1)) != 0 && errno != EINTR)
    return lastError();
  return {};
}

void io::waitFor(int descriptor, short events) {
  pollfd request = {descriptor, events, 0};
  while (poll(&request, 1, -1) < 0 && errno == EINTR) {
  }
}

/// Whether a call that has just failed is worth another try.
static bool shouldRetry(int descriptor, short events) {
  if (errno != EAGAIN)
    return errno == EINTR;
  io::waitFor(descriptor, events);
  return true;
}

static std::error_code writeParts(int descriptor, std::span<iovec> parts) {
  while (!parts.empty()) {
    ssize_t written = writev(descriptor, parts.data(), parts.size());
    if (written == 0)
      return std::make_error_code(std::errc::io_error);
    if (written < 0 && !shouldRetry(descriptor, POLLOUT))
      return io::lastError();
    while (written > 0) {
      iovec &part = parts.front();
      size_t done = std::min<size_t>(written, part.iov_len);
      written -= done;
      part = {static_cast<char *>(part.iov_base) + done, part.iov_len - done};
      if (part.iov_len == 0)
        parts = parts.subspan(1);
    }
  }
  return {};
}

std::error_code io::writeAll(int descriptor,
                             std::initializer_list<std::string_view> pieces) {
  iovec parts[3];
  assert(pieces.size() <= std::size(parts));
  size_t count = 0;
  for (std::string_view piece : pieces)
    if (!piece.empty())
      parts[count++] = {const_cast<char *>(piece.data()), piece.size()};
  if (count == 0)
    return {};

  // A failed write raises one of these, which by default ends the process. A
  // library may not change that default, so the signal is held back and taken.
  sigset_t fatal;
  sigset_t before;
  sigemptyset(&fatal);
  sigaddset(&fatal, SIGPIPE);
  sigaddset(&fatal, SIGXFSZ);
  pthread_sigmask(SIG_BLOCK, &fatal, &before);
  std::error_code error = writeParts(descriptor, {parts, count});
  if (error == std::errc::broken_pipe || error == std::errc::file_too_large) {
    timespec noWait = {};
    while (sigtimedwait(&fatal, nullptr, &noWait) < 0 && errno == EINTR) {
    }
  }
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  return error;
}

std::error_code io::readAll(int descriptor, std::string &text, size_t most) {
  char block[64 * 1024];
  while (text.size() < most) {
    ssize_t count =
        read(descriptor, block, std::min(sizeof block, most - text.size()));
    if (count == 0)
      break;
    if (count > 0)
      text.append(block, count);
    else if (!shouldRetry(descriptor, POLLIN))
      return lastError();
  }
  return {};
}
