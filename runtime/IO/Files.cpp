// Reading and writing whole files.

#include "IO/Blocking.h"
#include "lamfork/Runtime/Heap.h"

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <string>
#include <sys/stat.h>

using namespace lamfork::runtime;

static FILE *openFile(const std::string &path, const char *mode) {
  // C would cut the path at a zero byte, and so open another file.
  if (path.find('\0') == std::string::npos)
    return std::fopen(path.c_str(), mode);
  errno = EINVAL;
  return nullptr;
}

/// Closes the file, and says whether all went well. If not, errno says why.
static bool closeFile(FILE *file) {
  bool hadError = std::ferror(file);
  int reason = errno;
  if (std::fclose(file) != 0)
    return false;
  errno = reason;
  return !hadError;
}

static bool readFile(const std::string &path, std::string &contents) {
  FILE *file = openFile(path, "re");
  if (!file)
    return false;
  if (struct stat status; fstat(fileno(file), &status) == 0)
    contents.reserve(S_ISREG(status.st_mode) ? status.st_size : 0);
  char block[64 * KiB];
  while (!std::feof(file) && !std::ferror(file))
    contents.append(block, std::fread(block, 1, sizeof block, file));
  return closeFile(file);
}

static bool writeFile(const std::string &path, std::string_view text) {
  FILE *file = openFile(path, "we");
  if (!file)
    return false;
  if (!text.empty())
    std::fwrite(text.data(), 1, text.size(), file);
  return closeFile(file);
}

/// Calls `access(path, contents)`, and makes `result` of the contents or of the
/// reason why it failed.
template <typename Access>
static bool accessFile(LamforkFiber *fiber, std::string_view pathText,
                       LamforkString *result, Access access) {
  bool succeeded = false;
  whileBlocking(fiber, [&] {
    std::string path(pathText);
    std::string text;
    succeeded = access(path, text);
    if (!succeeded) {
      const char *reason = std::strerror(errno);
      text = path + ": " + reason;
    }
    lamfork_string_new(fiber, text.data(), text.size(), result);
  });
  return succeeded;
}

bool lamfork_read_file(LamforkFiber *fiber, const char *path,
                       int64_t pathLength, LamforkString *result) {
  return accessFile(fiber, std::string_view(path, pathLength), result,
                    readFile);
}

bool lamfork_write_file(LamforkFiber *fiber, const char *path,
                        int64_t pathLength, const char *text, int64_t length,
                        LamforkString *result) {
  return accessFile(fiber, std::string_view(path, pathLength), result,
                    [&](const std::string &name, std::string &) {
                      return writeFile(name, std::string_view(text, length));
                    });
}
