// The commands that compile: check and build.

#include "Commands.h"
#include "Compilation.h"
#include "Depfile.h"
#include "Files.h"
#include "lamfork/Backend/Backend.h"

#include "llvm/ADT/StringSet.h"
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
  if (LibraryKind kind = invocation.backend.library;
      kind != LibraryKind::None && invocation.lastStage == Stage::Program)
    return "lib" + getProgramName(invocation) +
           (kind == LibraryKind::Shared ? ".so" : ".a");
  return getProgramName(invocation) +
         (invocation.lastStage == Stage::Object ? ".o" : "");
}

static Error writeResult(Compilation &compilation, const Invocation &invocation,
                         StringRef output) {
  if (invocation.lastStage != Stage::Program) {
    Expected<std::string> result = compilation.emit(invocation.lastStage);
    return result ? writeFile(output, *result) : result.takeError();
  }
  if (invocation.backend.library != LibraryKind::None)
    return writeLibrary(compilation, invocation, output);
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
  llvm::StringSet<> outputs;
  for (const std::string &written :
       {output, invocation.dependencyFile, invocation.headerFile,
        invocation.pythonFile}) {
    if (Error error = checkNotAnInput(written, inputs))
      return error;
    bool isFile = !written.empty() && written != "-" &&
                  !StringRef(written).starts_with("/dev/");
    if (isFile &&
        !outputs.insert(llvm::sys::path::remove_leading_dotslash(written))
             .second)
      return createStringError("two outputs are both `" + written + "`");
  }

  if (Error error = writeResult(compilation, invocation, output))
    return error;
  if (invocation.dependencyFile.empty())
    return Error::success();
  return writeFile(invocation.dependencyFile, makeDepfile(output, inputs));
}
