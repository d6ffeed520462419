// The command that builds a program, or finds it in the cache, and runs it.

#include "Commands.h"
#include "Compilation.h"
#include "Files.h"
#include "RunCache.h"

#include "llvm/Support/Errno.h"
#include "llvm/Support/Program.h"

#include <cstring>
#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace lamfork;
using llvm::createStringError;
using llvm::Error;
using llvm::Expected;

/// Turns this process into `program`, which then has the signals, the exit
/// status and the memory to itself, and leaves no file behind. Returns only
/// with the reason why it cannot.
static std::string becomeProgram(const std::string &program,
                                 std::vector<std::string> arguments,
                                 ScratchDirectory &scratch) {
  std::vector<char *> pointers;
  for (std::string &argument : arguments)
    pointers.push_back(argument.data());
  pointers.push_back(nullptr);
  int descriptor = open(program.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor >= 0) {
    scratch.remove();
    fexecve(descriptor, pointers.data(), environ);
  }
  return llvm::sys::StrError();
}

/// Returns the program's status, or nothing if it did not start. `problem` then
/// says why, as it does for a negative status.
static std::optional<int> execute(const std::string &program,
                                  const Invocation &invocation,
                                  ScratchDirectory &scratch,
                                  std::string &problem) {
  std::vector<std::string> arguments = {getProgramName(invocation)};
  llvm::append_range(arguments, invocation.programArguments);
  // Sanitizers and debuggers look for the symbols in the file.
  if (invocation.backend.sanitizer.empty() && !invocation.backend.debugInfo) {
    problem = becomeProgram(program, std::move(arguments), scratch);
    return std::nullopt;
  }
  bool hasNotStarted = false;
  llvm::sys::ProcessInfo process = llvm::sys::ExecuteNoWait(
      program, SmallVector<StringRef>(arguments.begin(), arguments.end()),
      std::nullopt, {}, 0, &problem, &hasNotStarted);
  if (hasNotStarted)
    return std::nullopt;
  // LLVM's Wait would take the statuses 126 and 127 for a failure to start.
  int status = 0;
  llvm::sys::RetryAfterSignal(-1, waitpid, process.Pid, &status, 0);
  if (WIFEXITED(status))
    return WEXITSTATUS(status);
  problem = strsignal(WTERMSIG(status));
  return -1;
}

static Expected<int> toResult(int status, StringRef problem) {
  if (status < 0)
    return createStringError("the program was ended by a signal: " + problem);
  return status;
}

Expected<int> lamfork::runProgram(const Invocation &invocation) {
  Compilation compilation(invocation);
  if (Error error = compilation.read())
    return error;
  ScratchDirectory scratch;
  std::string problem;
  std::optional<RunCache> cache = RunCache::open(invocation, compilation);
  // It may be evicted meanwhile, or be on a disk that allows no programs.
  if (std::optional<std::string> kept = cache ? cache->find() : std::nullopt)
    if (std::optional<int> status =
            execute(*kept, invocation, scratch, problem))
      return toResult(*status, problem);

  if (Error error = compilation.load())
    return error;
  std::vector<std::string> linkedFiles;
  Expected<std::string> program = buildProgram(compilation, invocation, scratch,
                                               cache ? &linkedFiles : nullptr);
  if (!program)
    return program.takeError();
  if (!linkedFiles.empty())
    cache->store(*program, linkedFiles);
  std::optional<int> status = execute(*program, invocation, scratch, problem);
  if (!status)
    return createStringError("cannot run `" + *program + "`: " + problem +
                             "; TMPDIR chooses another folder");
  return toResult(*status, problem);
}
