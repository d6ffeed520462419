// `lamfork build --library`: the library, its header and its Python module.

#include "Commands.h"
#include "Compilation.h"
#include "Files.h"
#include "lamfork/Backend/Backend.h"
#include "lamfork/Library/Interface.h"

#include "llvm/Support/Path.h"

using namespace lamfork;
using llvm::Error;
using llvm::Expected;

/// Returns the contents of the library that will be called `fileName`.
static Expected<std::unique_ptr<llvm::MemoryBuffer>>
link(Compilation &compilation, const Invocation &invocation,
     const library::Interface &interface, StringRef fileName) {
  Expected<std::string> object = compilation.emit(Stage::Object);
  if (!object)
    return object.takeError();
  ScratchDirectory scratch;
  if (Error error = scratch.create())
    return error;
  LibraryParts parts = {scratch.addFile("exports.o"),
                        library::writeWrappers(interface),
                        interface.getSymbols(), fileName.str()};
  if (Error error = writeFile(parts.object, *object))
    return error;
  std::string path = scratch.addFile("lib" + interface.prefix);
  if (Error error = linkLibrary(parts, path, invocation.backend))
    return error;
  return readFile(path);
}

Error lamfork::writeLibrary(Compilation &compilation,
                            const Invocation &invocation, StringRef output) {
  const SourceProgram &source = compilation.getSource();
  library::Interface interface = library::describeExports(
      *source.program, source.sources, getProgramName(invocation));
  StringRef fileName = llvm::sys::path::filename(output);
  auto contents = link(compilation, invocation, interface, fileName);
  if (!contents)
    return contents.takeError();
  bool isShared = invocation.backend.library == LibraryKind::Shared;
  if (Error error =
          writeFile(output, (*contents)->getBuffer(),
                    isShared ? FileMode::Executable : FileMode::Plain))
    return error;
  if (!invocation.headerFile.empty())
    if (Error error =
            writeFile(invocation.headerFile, library::writeHeader(interface)))
      return error;
  if (invocation.pythonFile.empty())
    return Error::success();
  return writeFile(invocation.pythonFile,
                   library::writePythonModule(interface, fileName));
}
