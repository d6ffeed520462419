// What the tools know about their own installation.

#include "lamfork/Support/Installation.h"

#include "llvm/Config/llvm-config.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

std::string lamfork::getResourceDirectory() {
  static char anchor;
  std::string tool = sys::fs::getMainExecutable("lamfork", &anchor);
  StringRef prefix = sys::path::parent_path(sys::path::parent_path(tool));
  return (prefix.rtrim('/') + "/" LAMFORK_RESOURCE_SUBDIR).str();
}

std::string lamfork::getPreludePath() {
  return getResourceDirectory() + "/prelude.lfk";
}

std::string lamfork::getVersionText() {
  return "lamfork " LAMFORK_VERSION " (LLVM " LLVM_VERSION_STRING ")\n";
}
