// Finds and runs Clang and LLD.

#include "Tools.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/BinaryFormat/Magic.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Program.h"

#include <set>

using namespace llvm;
using namespace lamfork;

/// Looks at the user's setting, then where the tool was when lamfork was built,
/// then on the PATH.
static Expected<std::string> findTool(StringRef variable, StringRef builtWith,
                                      StringRef package) {
  std::optional<std::string> chosen = sys::Process::GetEnv(variable);
  if (!chosen && sys::fs::can_execute(builtWith))
    return builtWith.str();
  std::string name = chosen.value_or(sys::path::filename(builtWith).str());
  if (!name.empty())
    if (ErrorOr<std::string> path = sys::findProgramByName(name);
        path && sys::fs::can_execute(*path))
      return *path;
  return createStringError("cannot find the linker `" + name + "`: install " +
                           package + ", or set " + variable);
}

Expected<std::string> lamfork::findLinker() {
  return findTool("LAMFORK_LLD", LAMFORK_LLD, "lld-22");
}

/// The shared library that `-lNAME` finds in one of `folders`, if any.
static std::string findSharedLibrary(StringRef name,
                                     ArrayRef<StringRef> folders) {
  std::string file = name.starts_with(":") ? name.drop_front().str()
                                           : ("lib" + name + ".so").str();
  for (StringRef folder : folders)
    if (std::string path = (folder + "/" + file).str(); sys::fs::exists(path))
      return path;
  return "";
}

bool lamfork::isSharedLibrary(StringRef path) {
  file_magic kind;
  return !identify_magic(path, kind) && kind == file_magic::elf_shared_object;
}

void lamfork::addUserInputs(std::vector<std::string> &command,
                            ArrayRef<std::string> inputs) {
  SmallVector<StringRef> searched;
  for (StringRef input : inputs)
    if (input.consume_front("-L"))
      searched.push_back(input);

  // One of them may be needed only by another, which has no such folders.
  command.push_back("-Wl,--no-as-needed");
  SetVector<std::string, std::vector<std::string>, std::set<std::string>>
      folders;
  for (const std::string &input : inputs) {
    bool isByName = StringRef(input).starts_with("-l");
    SmallString<128> path(
        isByName ? findSharedLibrary(input.substr(2), searched) : input);
    if (!isSharedLibrary(path) || sys::fs::make_absolute(path)) {
      command.push_back(input);
      continue;
    }
    // A library without a soname is recorded under the path that it is given
    // by.
    command.push_back(isByName ? input : path.str().str());
    folders.insert(sys::path::parent_path(path).str());
    if (SmallString<128> target; !sys::fs::real_path(path, target))
      folders.insert(sys::path::parent_path(target).str());
  }
  command.push_back("-Wl,--as-needed");
  for (const std::string &folder : folders)
    command.insert(command.end(), {"-Xlinker", "-rpath=" + folder});
}

/// Turns LLD's report into one line where it only misses functions.
static Error explainFailure(StringRef report) {
  SmallVector<std::string> undefined;
  SmallVector<StringRef> others;
  for (StringRef line : split(report, '\n')) {
    StringRef problem = line.split(": error: ").second;
    if (problem == "duplicate symbol: main")
      others.push_back(
          "the C code defines `main`, but a lamfork program has its own");
    else if (problem.consume_front("undefined symbol: "))
      undefined.push_back(("`" + problem + "`").str());
    else if (!problem.empty() && !problem.starts_with("linker command") &&
             !problem.starts_with("too many errors"))
      others.push_back(problem);
  }
  if (!others.empty())
    return createStringError("cannot link: " + join(others, "; "));
  if (undefined.empty())
    return createStringError("cannot link: " + report.trim());
  return createStringError("cannot link: nothing defines " +
                           join(undefined, ", ") +
                           "; name an object file, or a library with `-l`");
}

void lamfork::addLoadingFlags(std::vector<std::string> &command,
                              const BackendOptions &options) {
  // Lazy binding would need more stack than a fiber has.
  append_values(command, "-Wl,-z,now", "-Wl,--gc-sections", "-Wl,--as-needed",
                "-Wl,--build-id", "-pthread");
  // Loading the C++ library would be half of the time that a program starts in.
  if (options.sanitizer.empty())
    append_values(command, "-static-libstdc++", "-static-libgcc");
  else
    command.push_back("-fsanitize=" + options.sanitizer);
}

Error lamfork::runClang(ArrayRef<std::string> arguments, StringRef output) {
  Expected<std::string> clang =
      findTool("LAMFORK_CLANG", LAMFORK_CLANG, "clang-22");
  if (!clang)
    return clang.takeError();
  Expected<std::string> lld = findLinker();
  if (!lld)
    return lld.takeError();

  std::string linkerFlag = "--ld-path=" + *lld;
  SmallVector<StringRef> command = {*clang, "--driver-mode=g++", linkerFlag,
                                    "-o", output};
  append_range(command, arguments);
  std::string log = (output + ".log").str();
  std::string problem;
  int status = sys::ExecuteAndWait(*clang, command, std::nullopt,
                                   {"", log, log}, 0, 0, &problem);
  auto report = MemoryBuffer::getFile(log);
  if (status == 0)
    return Error::success();
  if (status < 0 || !report)
    return createStringError("cannot run `" + *clang + "`: " + problem);
  return explainFailure((*report)->getBuffer());
}
