// Joins the object files of a program's parts into one.

#include "Tools.h"
#include "lamfork/Backend/Backend.h"

#include "llvm/ADT/ScopeExit.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/Signals.h"

using namespace llvm;

Expected<SmallVector<char, 0>>
lamfork::joinObjects(ArrayRef<StringRef> objects) {
  Expected<std::string> linker = findLinker();
  if (!linker)
    return linker.takeError();
  std::vector<std::string> files;
  scope_exit removeFiles([&] {
    for (const std::string &file : files) {
      std::ignore = sys::fs::remove(file);
      sys::DontRemoveFileOnSignal(file);
    }
  });
  auto addFile = [&](StringRef contents) -> Error {
    int descriptor = -1;
    SmallString<128> path;
    std::error_code code =
        sys::fs::createTemporaryFile("lamfork", "o", descriptor, path);
    if (!code) {
      sys::RemoveFileOnSignal(files.emplace_back(path));
      raw_fd_ostream stream(descriptor, /*shouldClose=*/true);
      stream << contents;
      stream.close();
      code = stream.error();
      stream.clear_error();
    }
    return code ? createStringError(
                      "cannot write a temporary file: " + code.message() +
                      "; TMPDIR chooses another folder")
                : Error::success();
  };
  // The first file is for the result.
  if (Error error = addFile(""))
    return error;
  for (StringRef object : objects)
    if (Error error = addFile(object))
      return error;

  SmallVector<StringRef> command = {*linker, "--relocatable", "-o"};
  append_range(command, files);
  if (sys::ExecuteAndWait(*linker, command) != 0)
    return createStringError("`" + *linker +
                             "` could not join the parts of the program");
  auto joined = MemoryBuffer::getFile(files.front());
  if (!joined)
    return createFileError(files.front(), joined.getError());
  return SmallVector<char, 0>((*joined)->getBufferStart(),
                              (*joined)->getBufferEnd());
}
