// The commands that compile: check, build and run.

#include "Commands.h"
#include "Compilation.h"
#include "Depfile.h"
#include "Files.h"
#include "lamfork/Backend/Backend.h"

#include "llvm/Support/Errno.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"

#include <fcntl.h>
#include <unistd.h>

using namespace lamfork;
using llvm::createStringError;
using llvm::Error;
using llvm::Expected;

Error lamfork::runCheck(const Invocation &invocation) {
  Compilation compilation(invocation);
  if (Error error = compilation.load())
    return error;
  return compilation.project({.fuse = false, .checkOnly = true});
}

static std::string programName(const Invocation &invocation) {
  StringRef stem = llvm::sys::path::stem(invocation.input);
  return stem.empty() || stem == "-" ? "a.out" : stem.str();
}

/// Builds the program in `scratch`, and returns its path.
static Expected<std::string> link(Compilation &compilation,
                                  const Invocation &invocation,
                                  ScratchDirectory &scratch) {
  Expected<std::string> object = compilation.emit(Stage::Program);
  if (!object)
    return object.takeError();
  if (Error error = scratch.create())
    return error;
  std::string objectPath = scratch.addFile(programName(invocation) + ".o");
  if (Error error = writeFile(objectPath, *object))
    return error;
  std::string program = scratch.addFile(programName(invocation));
  if (Error error = linkProgram(objectPath, program, invocation.backend))
    return error;
  return program;
}

static std::string outputPath(const Invocation &invocation) {
  if (!invocation.output.empty())
    return invocation.output;
  if (invocation.lastStage < Stage::Object)
    return "-";
  return programName(invocation) +
         (invocation.lastStage == Stage::Object ? ".o" : "");
}

static Error writeResult(Compilation &compilation, const Invocation &invocation,
                         StringRef output) {
  if (invocation.lastStage != Stage::Program) {
    Expected<std::string> result = compilation.emit(invocation.lastStage);
    return result ? writeFile(output, *result) : result.takeError();
  }
  ScratchDirectory scratch;
  Expected<std::string> path = link(compilation, invocation, scratch);
  if (!path)
    return path.takeError();
  auto program = readFile(*path);
  if (!program)
    return program.takeError();
  return writeFile(output, (*program)->getBuffer(), FileMode::Executable);
}

Error lamfork::runBuild(const Invocation &invocation) {
  Compilation compilation(invocation);
  if (Error error = compilation.load())
    return error;

  std::string output = outputPath(invocation);
  std::vector<std::string> inputs = compilation.getInputFiles();
  for (const std::string &input : invocation.backend.linkerInputs)
    if (!StringRef(input).starts_with("-"))
      inputs.push_back(input);
  for (const std::string &written : {output, invocation.dependencyFile})
    if (Error error = checkNotAnInput(written, inputs))
      return error;

  if (Error error = writeResult(compilation, invocation, output))
    return error;
  if (invocation.dependencyFile.empty())
    return Error::success();
  return writeFile(invocation.dependencyFile, makeDepfile(output, inputs));
}

static Error cannotRun(StringRef program, StringRef reason) {
  return createStringError("cannot run `" + program + "`: " + reason +
                           "; TMPDIR chooses another folder");
}

/// Turns this process into `program`, which then has the signals, the exit
/// status and the memory to itself, and leaves no file behind.
static Error becomeProgram(const std::string &program,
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
  return cannotRun(program, llvm::sys::StrError());
}

Expected<int> lamfork::runProgram(const Invocation &invocation) {
  Compilation compilation(invocation);
  if (Error error = compilation.load())
    return error;
  ScratchDirectory scratch;
  Expected<std::string> program = link(compilation, invocation, scratch);
  if (!program)
    return program.takeError();

  std::vector<std::string> arguments = {programName(invocation)};
  llvm::append_range(arguments, invocation.programArguments);
  // Sanitizers and debuggers look for the symbols in the file.
  if (invocation.backend.sanitizer.empty() && !invocation.backend.debugInfo)
    return becomeProgram(*program, std::move(arguments), scratch);
  std::string problem;
  int status = llvm::sys::ExecuteAndWait(
      *program, SmallVector<StringRef>(arguments.begin(), arguments.end()),
      std::nullopt, {}, 0, 0, &problem);
  if (status == -1)
    return cannotRun(*program, problem);
  if (status < 0)
    return createStringError("the program was ended by a signal: " + problem);
  return status;
}
