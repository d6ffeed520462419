// Reading inputs and writing outputs without ever losing a file.

#ifndef LAMFORK_LIB_DRIVER_FILES_H
#define LAMFORK_LIB_DRIVER_FILES_H

#include "lamfork/Basic/LLVM.h"

#include "llvm/Support/Error.h"
#include "llvm/Support/MemoryBuffer.h"

namespace lamfork {

/// "cannot ACTION `PATH`: REASON".
llvm::Error fileError(StringRef action, StringRef path, std::error_code code);

/// Reads a whole file; `-` is standard input.
llvm::Expected<std::unique_ptr<llvm::MemoryBuffer>> readFile(StringRef path);

/// Refuses an `output` that is one of the `inputs` under any name, or that is
/// some other program's source.
llvm::Error checkNotAnInput(StringRef output, ArrayRef<std::string> inputs);

/// Source cannot be built again, so it is on the disk before the old text goes,
/// and keeps its owner and its permissions.
enum class FileMode { Plain, Executable, Source };

/// How a file's name starts while it is being written.
inline constexpr StringRef draftPrefix = ".lamfork-";

using Writer = llvm::function_ref<void(llvm::raw_ostream &)>;

/// Replaces the file at `path` in one step, or leaves it as it was; `-` is
/// standard output.
llvm::Error writeFile(StringRef path, Writer write,
                      FileMode mode = FileMode::Plain);
llvm::Error writeFile(StringRef path, StringRef contents,
                      FileMode mode = FileMode::Plain);

/// A private folder that goes away with its files.
class ScratchDirectory {
public:
  ScratchDirectory() = default;
  ScratchDirectory(const ScratchDirectory &) = delete;
  ScratchDirectory &operator=(const ScratchDirectory &) = delete;
  ~ScratchDirectory() { remove(); }

  llvm::Error create();
  /// Returns the path for a file in the folder.
  std::string addFile(StringRef name);
  void remove();

private:
  std::string path;
};

} // namespace lamfork

#endif // LAMFORK_LIB_DRIVER_FILES_H
