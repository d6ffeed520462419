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
  auto load = [&](StringRef root, bool isPrelude) {
    return syntax::loadFile(root, isPrelude, options.overlays, sources,
                            diagnostics, module);
  };
  if (!load(options.preludePath, /*isPrelude=*/true) || module.isIncomplete)
    return nullptr;
  const SourceFile *mainFile = load(path, /*isPrelude=*/false);
  if (!mainFile)
    return nullptr;

  auto program = std::make_unique<sema::Program>();
  sema::Context ctx(module, *program, sources, diagnostics, options.index);
  sema::checkItems(ctx, *mainFile);
  return diagnostics.size() == errorsBefore ? std::move(program) : nullptr;
}
