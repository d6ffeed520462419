// Reads and parses a file and all that it imports.

#ifndef LAMFORK_SYNTAX_LOADER_H
#define LAMFORK_SYNTAX_LOADER_H

#include "lamfork/Basic/Diagnostic.h"
#include "lamfork/Syntax/Overlays.h"
#include "lamfork/Syntax/Tree.h"

namespace lamfork::syntax {

/// Adds the items of the file at `path` to `module`, with those of each import
/// in its place. Returns the file, or null if it cannot be read.
const SourceFile *loadFile(StringRef path, bool isPrelude,
                           const Overlays &overlays, SourceManager &sources,
                           Diagnostics &diagnostics, Module &module);

} // namespace lamfork::syntax

#endif // LAMFORK_SYNTAX_LOADER_H
