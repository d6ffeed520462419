// Links an object file with the runtime, through Clang and LLD.

#include "RuntimeFiles.h"
#include "lamfork/Backend/Backend.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Program.h"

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

static Error addRuntime(std::vector<std::string> &command,
                        const BackendOptions &options) {
  if (options.mpi) {
    auto flags = MemoryBuffer::getFile(options.resourceDirectory +
                                       "/mpi-link-flags.txt");
    if (!flags)
      return createStringError(
          "`--mpi` needs Open MPI, which was missing when lamfork was built: "
          "install libopenmpi-dev and build lamfork again");
    // This archive comes first, because its `main` replaces the runtime's.
    Expected<std::string> transport =
        findRuntimeFile("libLamforkMpi", ".a", options);
    if (!transport)
      return transport.takeError();
    command.push_back(*transport);
    for (StringRef flag : split((*flags)->getBuffer(), '\n'))
      if (!flag.empty())
        command.push_back(flag.str());
  }
  Expected<std::string> runtime =
      findRuntimeFile("libLamforkRuntime", ".a", options);
  if (!runtime)
    return runtime.takeError();
  command.push_back(*runtime);
  return Error::success();
}

/// Turns LLD's report into one line where it only misses functions.
static Error explainFailure(StringRef report) {
  SmallVector<std::string> undefined;
  SmallVector<StringRef> others;
  for (StringRef line : split(report, '\n')) {
    StringRef problem = line.split(": error: ").second;
    if (problem.consume_front("undefined symbol: "))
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

Error lamfork::linkProgram(StringRef object, StringRef output,
                           const BackendOptions &options) {
  Expected<std::string> clang =
      findTool("LAMFORK_CLANG", LAMFORK_CLANG, "clang-22");
  if (!clang)
    return clang.takeError();
  Expected<std::string> lld = findTool("LAMFORK_LLD", LAMFORK_LLD, "lld-22");
  if (!lld)
    return lld.takeError();

  // Lazy binding would need more stack than a fiber has.
  std::vector<std::string> command = {
      *clang,           "--driver-mode=g++", "--ld-path=" + *lld,
      "-Wl,-z,now",     "-Wl,--gc-sections", "-Wl,--as-needed",
      "-Wl,--build-id", "-pthread",          "-o",
      output.str(),     object.str()};
  // Loading the C++ library would be half of the time that a program starts in.
  if (options.sanitizer.empty())
    command.insert(command.end(), {"-static-libstdc++", "-static-libgcc"});
  else
    command.push_back("-fsanitize=" + options.sanitizer);
  append_range(command, options.linkerInputs);
  if (Error error = addRuntime(command, options))
    return error;

  std::string log = (output + ".log").str();
  std::string problem;
  SmallVector<StringRef> arguments(command.begin(), command.end());
  int status = sys::ExecuteAndWait(*clang, arguments, std::nullopt,
                                   {"", log, log}, 0, 0, &problem);
  auto report = MemoryBuffer::getFile(log);
  if (status == 0)
    return Error::success();
  if (status < 0 || !report)
    return createStringError("cannot run `" + *clang + "`: " + problem);
  return explainFailure((*report)->getBuffer());
}
