// Reads and writes on file descriptors that neither stop short nor give up.

#ifndef LAMFORK_RUNTIME_SUPPORT_DESCRIPTORS_H
#define LAMFORK_RUNTIME_SUPPORT_DESCRIPTORS_H

#include <cerrno>
#include <initializer_list>
#include <string>
#include <string_view>
#include <sys/types.h>
#include <system_error>

namespace lamfork::io {

inline std::error_code lastError() { return {errno, std::generic_category()}; }

/// An open file, which a child process does not inherit.
class File {
public:
  /// If it fails, errno says why.
  File(const std::string &path, int flags, mode_t mode = 0666);
  File(const File &) = delete;
  ~File();

  bool isOpen() const { return descriptor >= 0; }
  int get() const { return descriptor; }

  /// Some file systems report a failed write only here.
  std::error_code close();

private:
  int descriptor;
};

/// Waits until poll reports one of `events`, an error or a hang-up.
void waitFor(int descriptor, short events);

/// Writes up to three pieces, in one system call if the file takes them.
std::error_code writeAll(int descriptor,
                         std::initializer_list<std::string_view> pieces);

/// Appends to `text` until the file ends or `text` has `most` bytes.
std::error_code readAll(int descriptor, std::string &text, size_t most);

} // namespace lamfork::io

#endif // LAMFORK_RUNTIME_SUPPORT_DESCRIPTORS_H
