// Links an object file with the runtime into a library that shows only its own
// functions. It has a private copy of the runtime and of the C++ library, so
// that it shares nothing with its host or with another such library.

#include "RuntimeFiles.h"
#include "Tools.h"
#include "lamfork/Backend/Backend.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ObjCopy/ConfigManager.h"
#include "llvm/ObjCopy/ObjCopy.h"
#include "llvm/Object/ArchiveWriter.h"
#include "llvm/Object/Binary.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace lamfork;

static Error writeText(const std::string &path, const Twine &text) {
  return writeToOutput(path, [&](raw_ostream &stream) {
    stream << text;
    return Error::success();
  });
}

static Error linkShared(std::vector<std::string> arguments, StringRef output,
                        const LibraryParts &parts,
                        const BackendOptions &options) {
  std::string script = (output + ".map").str();
  if (Error error = writeText(script, "{ global: " + join(parts.symbols, "; ") +
                                          "; local: *; };\n"))
    return error;
  // What nothing defines is left to the host.
  append_values(arguments, "-shared", "-Xlinker", "--version-script=" + script,
                "-Xlinker", "-soname=" + parts.fileName);
  addLoadingFlags(arguments, options);
  addUserInputs(arguments, options.linkerInputs);
  return runClang(arguments, output);
}

/// Makes an archive of `object`, in which only `symbols` are global.
static Error archive(StringRef object, StringRef output,
                     ArrayRef<std::string> symbols) {
  objcopy::ConfigManager config;
  for (const std::string &symbol : symbols)
    cantFail(config.Common.SymbolsToKeepGlobal.addMatcher(
        objcopy::NameOrPattern::create(symbol, objcopy::MatchStyle::Literal,
                                       [](Error error) { return error; })));
  auto binary = object::createBinary(object);
  if (!binary)
    return binary.takeError();
  std::string contents;
  raw_string_ostream stream(contents);
  if (Error error =
          objcopy::executeObjcopyOnBinary(config, *binary->getBinary(), stream))
    return error;
  NewArchiveMember member(
      MemoryBufferRef(contents, sys::path::filename(object)));
  return writeArchive(output, member, SymtabWritingMode::NormalSymtab,
                      object::Archive::K_GNU, /*Deterministic=*/true,
                      /*Thin=*/false);
}

static Error linkStatic(std::vector<std::string> arguments, StringRef output,
                        const LibraryParts &parts,
                        const BackendOptions &options) {
  for (const std::string &input : options.linkerInputs)
    if (StringRef(input).starts_with("-l") || isSharedLibrary(input))
      return createStringError("a static library cannot hold `" + input +
                               "`; link that into the library's host");
  append_range(arguments, options.linkerInputs);
  // The host's linker would merge groups of sections with its own.
  append_values(arguments, "-r", "-Wl,--force-group-allocation",
                "-Wl,--gc-sections");
  if (options.sanitizer.empty())
    arguments.push_back("-l:libstdc++.a");
  for (const std::string &symbol : parts.symbols)
    arguments.push_back("-Wl,--undefined=" + symbol);
  std::string merged = (output + ".o").str();
  if (Error error = runClang(arguments, merged))
    return error;
  // Without this shared flag, AddressSanitizer would register all globals
  // twice.
  std::vector<std::string> shown = parts.symbols;
  shown.emplace_back("___asan_globals_registered");
  return archive(merged, output, shown);
}

Error lamfork::linkLibrary(const LibraryParts &parts, StringRef output,
                           const BackendOptions &options) {
  Expected<std::string> runtime =
      findRuntimeFile("libLamforkLibraryHost", ".a", options);
  if (!runtime)
    return runtime.takeError();
  std::string source = (output + ".c").str();
  if (Error error = writeText(source, parts.wrappers))
    return error;
  std::vector<std::string> arguments = {"-O2",    "-fPIC",      "-xc",   source,
                                        "-xnone", parts.object, *runtime};
  return (options.library == LibraryKind::Shared ? linkShared : linkStatic)(
      std::move(arguments), output, parts, options);
}
