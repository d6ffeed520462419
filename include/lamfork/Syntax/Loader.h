// Reads and parses a file and all that it imports.

#ifndef LAMFORK_SYNTAX_LOADER_H
#define LAMFORK_SYNTAX_LOADER_H

#include "lamfork/Basic/Diagnostic.h"
#include "lamfork/Syntax/Overlays.h"
#include "lamfork/Syntax/Tree.h"

namespace lamfork::syntax {

/// Where files come from.
struct FileSources {
  const Overlays &overlays;
  /// For the imports that are not beside the importing file, in order.
  ArrayRef<std::string> importDirectories;
};

/// Adds the items of the file at `path` to `module`, with those of each import
/// in its place. Returns the file, or null if it cannot be read. It takes the
/// next position in `module.files`.
const SourceFile *loadFile(StringRef path, bool isPrelude, FileSources origins,
                           SourceManager &sources, Diagnostics &diagnostics,
                           Module &module);

} // namespace lamfork::syntax

#endif // LAMFORK_SYNTAX_LOADER_H
