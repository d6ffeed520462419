// Files, for fibers.

#include "IO/Blocking.h"

using namespace lamfork;
using namespace lamfork::runtime;
using std::string_view;

bool lamfork_read_file(LamforkFiber *fiber, const char *path,
                       int64_t pathLength, LamforkString *result) {
  return giveOutcome(fiber, result, [&] {
    return io::readFile(string_view(path, pathLength));
  });
}

bool lamfork_read_file_range(LamforkFiber *fiber, const char *path,
                             int64_t pathLength, int64_t offset, int64_t length,
                             LamforkString *result) {
  return giveOutcome(fiber, result, [&] {
    return io::readFileRange(string_view(path, pathLength), offset, length);
  });
}

bool lamfork_write_file(LamforkFiber *fiber, const char *path,
                        int64_t pathLength, const char *text, int64_t length,
                        LamforkString *result) {
  return giveOutcome(fiber, result, [&] {
    return io::writeFile(string_view(path, pathLength),
                         string_view(text, length));
  });
}

bool lamfork_append_file(LamforkFiber *fiber, const char *path,
                         int64_t pathLength, const char *text, int64_t length,
                         LamforkString *result) {
  return giveOutcome(fiber, result, [&] {
    return io::appendFile(string_view(path, pathLength),
                          string_view(text, length));
  });
}

int64_t lamfork_file_size(LamforkFiber *fiber, const char *path,
                          int64_t pathLength, LamforkString *reason) {
  int64_t size = -1;
  giveOutcome(fiber, reason, [&] {
    return io::fileSize(string_view(path, pathLength), size);
  });
  return size;
}

bool lamfork_list_dir(LamforkFiber *fiber, const char *path, int64_t pathLength,
                      LamforkString *result) {
  return giveOutcome(fiber, result, [&] {
    return io::listDir(string_view(path, pathLength));
  });
}
