// Reads input that may have no end.

#ifndef LAMFORK_BASIC_READING_H
#define LAMFORK_BASIC_READING_H

#include "llvm/Support/Error.h"
#include "llvm/Support/FileSystem.h"

#include <string>

namespace lamfork {

/// Appends to `text` until the file ends or `text` is longer than `limit`,
/// which a pipe or a device gives no way to know beforehand.
llvm::Error readUpTo(llvm::sys::fs::file_t file, size_t limit,
                     std::string &text);

} // namespace lamfork

#endif // LAMFORK_BASIC_READING_H
