// The formatter.

#ifndef LAMFORK_FORMAT_FORMAT_H
#define LAMFORK_FORMAT_FORMAT_H

#include "lamfork/Basic/Diagnostic.h"

#include <optional>

namespace lamfork::format {

/// Returns the file's text in the one style, with the same tokens and comments,
/// or reports its syntax errors. Formatting the result changes nothing. It must
/// run within runOnLargeStack.
std::optional<std::string> formatFile(const SourceFile &file,
                                      Diagnostics &diagnostics);

} // namespace lamfork::format

#endif // LAMFORK_FORMAT_FORMAT_H
