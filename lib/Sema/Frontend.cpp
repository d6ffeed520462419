// Runs the stages of the front end.

#include "lamfork/Sema/Frontend.h"

#include "Check/Items.h"
#include "lamfork/Syntax/Loader.h"

using namespace lamfork;

std::unique_ptr<sema::Program>
lamfork::checkProgram(StringRef path, const FrontendOptions &options,
                      SourceManager &sources, Diagnostics &diagnostics) {
  size_t errorsBefore = diagnostics.size();
  syntax::Module module;
  sema::Input input{module, sources, options.index, options.requiresMain};
  auto load = [&](StringRef root, bool isPrelude) {
    input.mainPosition = module.files.size();
    input.mainFile = syntax::loadFile(
        root, isPrelude, {options.overlays, options.importDirectories}, sources,
        diagnostics, module);
    return input.mainFile != nullptr;
  };
  if (!load(options.preludePath, /*isPrelude=*/true) || module.isIncomplete)
    return nullptr;
  input.isPreludeAlone = syntax::getCanonicalPath(path) ==
                         syntax::getCanonicalPath(options.preludePath);
  if (!input.isPreludeAlone && !load(path, /*isPrelude=*/false))
    return nullptr;

  // Whether a choreography is an `io fn` is part of the type that its local
  // callers are checked against, but shows only in its checked body, which may
  // call them. So each counts as pure until a run finds otherwise.
  sema::Effects effects;
  while (true) {
    auto program = std::make_unique<sema::Program>();
    Diagnostics found = diagnostics;
    sema::Context ctx(input, *program, found, effects);
    if (!sema::checkItems(ctx))
      continue;
    diagnostics = std::move(found);
    return diagnostics.size() == errorsBefore ? std::move(program) : nullptr;
  }
}
