// Reads input that may have no end.

#include "lamfork/Basic/Reading.h"

using llvm::Error;
using llvm::Expected;
namespace fs = llvm::sys::fs;

Error lamfork::readUpTo(fs::file_t file, size_t limit, std::string &text) {
  char buffer[1 << 16];
  while (text.size() <= limit) {
    Expected<size_t> count = fs::readNativeFile(file, buffer);
    if (!count)
      return count.takeError();
    if (*count == 0)
      break;
    text.append(buffer, *count);
  }
  return Error::success();
}
