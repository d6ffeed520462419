// Finds the parts of the runtime that a build needs.

#include "RuntimeFiles.h"

#include "llvm/Support/FileSystem.h"

using namespace llvm;

Expected<std::string> lamfork::findRuntimeFile(StringRef stem,
                                               StringRef extension,
                                               const BackendOptions &options) {
  std::string variant =
      options.sanitizer.empty() ? "" : "-" + options.sanitizer;
  std::string path =
      (options.resourceDirectory + "/" + stem + variant + extension).str();
  if (!sys::fs::exists(path))
    return createStringError("the runtime's file `" + path + "` is missing");
  return path;
}
