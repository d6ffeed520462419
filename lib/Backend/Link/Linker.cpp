// Links an object file with the runtime into a program.

#include "RuntimeFiles.h"
#include "Tools.h"
#include "lamfork/Backend/Backend.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/MemoryBuffer.h"

using namespace llvm;
using namespace lamfork;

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

Error lamfork::linkProgram(StringRef object, StringRef output,
                           const BackendOptions &options) {
  std::vector<std::string> command = {object.str()};
  addLoadingFlags(command, options);
  // The runtime comes first, so that no other `main` can take the place of its.
  if (Error error = addRuntime(command, options))
    return error;
  addUserInputs(command, options.linkerInputs);
  return runClang(command, output);
}
