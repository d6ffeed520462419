// The commands that compile: check and build.

#include "Commands.h"
#include "Compilation.h"
#include "Depfile.h"
#include "Files.h"
#include "lamfork/Backend/Backend.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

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

std::string lamfork::getProgramName(const Invocation &invocation) {
  StringRef stem = llvm::sys::path::stem(invocation.input);
  return stem.empty() || stem == "-" ? "a.out" : stem.str();
}

Expected<std::string>
lamfork::buildProgram(Compilation &compilation, const Invocation &invocation,
                      ScratchDirectory &scratch,
                      std::vector<std::string> *linkedFiles) {
  Expected<std::string> object = compilation.emit(Stage::Program);
  if (!object)
    return object.takeError();
  if (Error error = scratch.create())
    return error;
  std::string objectPath = scratch.addFile(getProgramName(invocation) + ".o");
  if (Error error = writeFile(objectPath, *object))
    return error;
  std::string program = scratch.addFile(getProgramName(invocation));
  BackendOptions options = invocation.backend;
  std::string depfile = scratch.addFile(getProgramName(invocation) + ".d");
  if (linkedFiles)
    llvm::append_values(options.linkerInputs, "-Xlinker",
                        "--dependency-file=" + depfile);
  if (Error error = linkProgram(objectPath, program, options))
    return error;
  if (linkedFiles)
    if (auto text = llvm::expectedToOptional(readFile(depfile)))
      *linkedFiles = readLinkerDepfile((*text)->getBuffer());
  return program;
}

static std::string outputPath(const Invocation &invocation) {
  if (!invocation.output.empty())
    return invocation.output;
  if (invocation.lastStage < Stage::Object)
    return "-";
  return getProgramName(invocation) +
         (invocation.lastStage == Stage::Object ? ".o" : "");
}

static Error writeResult(Compilation &compilation, const Invocation &invocation,
                         StringRef output) {
  if (invocation.lastStage != Stage::Program) {
    Expected<std::string> result = compilation.emit(invocation.lastStage);
    return result ? writeFile(output, *result) : result.takeError();
  }
  ScratchDirectory scratch;
  Expected<std::string> path = buildProgram(compilation, invocation, scratch);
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
