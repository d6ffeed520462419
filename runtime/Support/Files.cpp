// Reading and writing files by their paths.

#include "Support/Descriptors.h"
#include "lamfork/Runtime/SystemIO.h"

#include <algorithm>
#include <atomic>
#include <charconv>
#include <climits>
#include <cstdio>
#include <dirent.h>
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <tuple>
#include <unistd.h>
#include <vector>

using namespace lamfork;
using io::File;
using io::lastError;
using io::Outcome;
using std::errc;
using std::error_code;

/// Calls `access(path, text)`, and gives the text or the reason why it failed.
template <typename Access>
static Outcome withPath(std::string_view pathText, Access access) {
  std::string path(pathText);
  std::string text;
  // C would cut the path at a zero byte, and so open another file.
  error_code error = path.find('\0') == path.npos
                         ? access(path, text)
                         : make_error_code(errc::invalid_argument);
  if (error)
    return {false, path + ": " + error.message()};
  return {true, std::move(text)};
}

/// The part of the path up to and with its last slash.
static std::string folderOf(const std::string &path) {
  return path.substr(0, path.rfind('/') + 1);
}

namespace {
/// Where a path leads, once its symbolic links are followed.
struct Destination {
  std::string path;
  /// Set if it names one of this process's open descriptors.
  std::optional<int> descriptor;
};
} // namespace

static bool isFolderOfDescriptors(const std::string &folder) {
  char found[PATH_MAX];
  char own[PATH_MAX];
  return realpath((folder + ".").c_str(), found) &&
         std::string_view(found).ends_with("/fd") &&
         realpath("/proc/self/fd", own) && std::string_view(found) == own;
}

static Destination follow(std::string path) {
  constexpr int mostLinks = 40;
  char target[PATH_MAX];
  for (int links = 0; links != mostLinks; ++links) {
    ssize_t length = readlink(path.c_str(), target, sizeof target);
    if (length <= 0 || length == sizeof target)
      break;
    std::string folder = folderOf(path);
    if (isFolderOfDescriptors(folder)) {
      int descriptor = -1;
      std::from_chars(&path[folder.size()], &path[path.size()], descriptor);
      return {path, descriptor};
    }
    path = (target[0] == '/' ? "" : folder) + std::string(target, length);
  }
  return {path, std::nullopt};
}

//===----------------------------------------------------------------------===//
// Reading
//===----------------------------------------------------------------------===//

static error_code readPart(const std::string &path, int64_t offset,
                           int64_t length, std::string &text) {
  if (offset < 0 || length < 0)
    return make_error_code(errc::invalid_argument);
  File file(path, O_RDONLY);
  struct stat status;
  if (!file.isOpen() || fstat(file.get(), &status) != 0)
    return lastError();
  // The files of /proc claim to be empty.
  if (S_ISREG(status.st_mode) && status.st_size != 0) {
    if (offset >= status.st_size)
      return {};
    text.reserve(std::min({length, status.st_size - offset,
                           static_cast<int64_t>(text.max_size())}));
  }
  if (offset != 0 && lseek(file.get(), offset, SEEK_SET) < 0)
    return lastError();
  return io::readAll(file.get(), text, length);
}

Outcome io::readFile(std::string_view pathText) {
  if (pathText.find('\0') == pathText.npos &&
      follow(std::string(pathText)).descriptor == STDIN_FILENO)
    return readInput();
  return readFileRange(pathText, 0, INT64_MAX);
}

Outcome io::readFileRange(std::string_view pathText, int64_t offset,
                          int64_t length) {
  return withPath(pathText, [&](const std::string &path, std::string &text) {
    return readPart(path, offset, length, text);
  });
}

Outcome io::fileSize(std::string_view pathText, int64_t &size) {
  return withPath(pathText, [&](const std::string &path, std::string &) {
    struct stat status;
    if (stat(path.c_str(), &status) != 0)
      return lastError();
    if (S_ISDIR(status.st_mode))
      return make_error_code(errc::is_a_directory);
    size = status.st_size;
    return error_code();
  });
}

Outcome io::listDir(std::string_view pathText) {
  return withPath(pathText, [](const std::string &path, std::string &text) {
    DIR *folder = opendir(path.c_str());
    if (!folder)
      return lastError();
    std::vector<std::string> names;
    // Only errno tells an error from the end.
    while (const dirent *entry = (errno = 0, readdir(folder)))
      if (std::string_view name = entry->d_name; name != "." && name != "..")
        names.emplace_back(name);
    error_code error = lastError();
    closedir(folder);
    std::ranges::sort(names);
    for (const std::string &name : names)
      text.append(name).push_back('\0');
    return error;
  });
}

//===----------------------------------------------------------------------===//
// Writing
//===----------------------------------------------------------------------===//

static error_code writeToDescriptor(int descriptor, std::string_view text) {
  if (descriptor == STDOUT_FILENO)
    return io::writeOutputNow(text, {});
  if (descriptor == STDERR_FILENO)
    return io::writeError(text, {});
  return io::writeAll(descriptor, {text});
}

static error_code writeAndClose(File &file, std::string_view text) {
  error_code error = io::writeAll(file.get(), {text});
  return error ? error : file.close();
}

static error_code truncateTo(File &file, off_t size) {
  while (ftruncate(file.get(), size) != 0)
    if (errno != EINTR)
      return lastError();
  return {};
}

/// Writes at the end of a regular file, and takes that back if it fails.
static error_code extend(File &file, off_t size, std::string_view text) {
  error_code error = io::writeAll(file.get(), {text});
  // What another process has appended since then is not ours to cut off.
  struct stat status;
  if (error && fstat(file.get(), &status) == 0 &&
      status.st_size == lseek(file.get(), 0, SEEK_CUR) &&
      status.st_size - size < off_t(text.size()))
    std::ignore = truncateTo(file, size);
  return error;
}

/// Rewrites a regular file in place. What needs new room goes first, so that a
/// full disk is found while the old contents are whole.
static error_code overwrite(File &file, size_t size, std::string_view text) {
  if (rlimit limit;
      getrlimit(RLIMIT_FSIZE, &limit) == 0 && text.size() > limit.rlim_cur)
    return make_error_code(errc::file_too_large);
  if (text.size() > size) {
    if (size != 0 && lseek(file.get(), size, SEEK_SET) < 0)
      return lastError();
    if (error_code error = extend(file, size, text.substr(size)))
      return error;
    if (size != 0 && lseek(file.get(), 0, SEEK_SET) < 0)
      return lastError();
  }
  if (error_code error = io::writeAll(file.get(), {text.substr(0, size)}))
    return error;
  if (text.size() < size)
    if (error_code error = truncateTo(file, text.size()))
      return error;
  return file.close();
}

/// Writes a new file beside `path` and renames it, so that a reader sees either
/// the old contents or the new. Gives nothing if the folder does not allow
/// that, or the new file cannot have the owner and mode of the `old` one.
static std::optional<error_code> replace(const std::string &path,
                                         const struct stat *old,
                                         std::string_view text) {
  static std::atomic<unsigned> count = 0;
  std::string draftPath = folderOf(path) + ".lamfork-" +
                          std::to_string(getpid()) + "-" +
                          std::to_string(++count);
  File draft(draftPath, O_WRONLY | O_CREAT | O_EXCL, old ? 0600 : 0666);
  if (!draft.isOpen())
    return std::nullopt;
  std::optional<error_code> error;
  if (!old || (fchown(draft.get(), old->st_uid, old->st_gid) == 0 &&
               fchmod(draft.get(), old->st_mode & ALLPERMS) == 0))
    error = writeAndClose(draft, text);
  if (error == error_code()) {
    if (std::rename(draftPath.c_str(), path.c_str()) == 0)
      return error;
    error.reset();
  }
  unlink(draftPath.c_str());
  return error;
}

/// Whether a new file under the same name would lose nothing: no other name, no
/// access list, and none of the process's own output.
static bool isReplaceable(File &file, const struct stat &status) {
  for (int stream : {STDOUT_FILENO, STDERR_FILENO})
    if (struct stat other; fstat(stream, &other) == 0 &&
                           other.st_dev == status.st_dev &&
                           other.st_ino == status.st_ino)
      return false;
  return status.st_nlink == 1 && flistxattr(file.get(), nullptr, 0) <= 0;
}

static error_code writeWhole(const std::string &path, std::string_view text) {
  Destination destination = follow(path);
  if (destination.descriptor)
    return writeToDescriptor(*destination.descriptor, text);
  struct stat status;
  if (stat(path.c_str(), &status) != 0 && errno == ENOENT)
    if (std::optional<error_code> error =
            replace(destination.path, nullptr, text))
      return *error;

  File file(path, O_WRONLY | O_CREAT);
  if (!file.isOpen() || fstat(file.get(), &status) != 0)
    return lastError();
  if (!S_ISREG(status.st_mode))
    return writeAndClose(file, text);
  if (isReplaceable(file, status))
    if (std::optional<error_code> error =
            replace(destination.path, &status, text))
      return *error;
  return overwrite(file, status.st_size, text);
}

Outcome io::writeFile(std::string_view pathText, std::string_view text) {
  return withPath(pathText, [&](const std::string &path, std::string &) {
    return writeWhole(path, text);
  });
}

Outcome io::appendFile(std::string_view pathText, std::string_view text) {
  return withPath(pathText, [&](const std::string &path, std::string &) {
    if (std::optional<int> descriptor = follow(path).descriptor)
      return writeToDescriptor(*descriptor, text);
    File file(path, O_WRONLY | O_CREAT | O_APPEND);
    struct stat status;
    if (!file.isOpen() || fstat(file.get(), &status) != 0)
      return lastError();
    if (!S_ISREG(status.st_mode))
      return writeAndClose(file, text);
    error_code error = extend(file, status.st_size, text);
    return error ? error : file.close();
  });
}
