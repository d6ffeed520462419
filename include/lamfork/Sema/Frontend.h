// The front end in one call: from source text to a typed program.

#ifndef LAMFORK_SEMA_FRONTEND_H
#define LAMFORK_SEMA_FRONTEND_H

#include "lamfork/Basic/Diagnostic.h"
#include "lamfork/Sema/Program.h"
#include "lamfork/Syntax/Overlays.h"

#include <memory>
#include <string>

namespace lamfork {

struct SourceIndex;

struct FrontendOptions {
  std::string preludePath;
  syntax::Overlays overlays;
  /// If set, it is filled with what an editor asks about, errors or not.
  SourceIndex *index = nullptr;
  /// Where imports are looked for if they are not beside the importing file.
  std::vector<std::string> importDirectories = {};
  /// A library has no `main`.
  bool requiresMain = true;
};

/// Reads, parses and checks the file at `path` and its imports. Returns null if
/// it reported errors. It finds all but those of knowledge of choice, and
/// must run within runOnLargeStack. Of the prelude it checks what the program
/// reaches, or everything if `path` is the prelude itself.
std::unique_ptr<sema::Program> checkProgram(StringRef path,
                                            const FrontendOptions &options,
                                            SourceManager &sources,
                                            Diagnostics &diagnostics);

} // namespace lamfork

#endif // LAMFORK_SEMA_FRONTEND_H
