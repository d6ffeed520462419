// Texts in memory that stand in for files, such as an editor's unsaved ones.

#ifndef LAMFORK_SYNTAX_OVERLAYS_H
#define LAMFORK_SYNTAX_OVERLAYS_H

#include "lamfork/Basic/LLVM.h"
#include "llvm/ADT/StringMap.h"

#include <string>

namespace lamfork::syntax {

/// One spelling for all the paths of a file, whether it exists or not.
std::string getCanonicalPath(StringRef spelling);

class Overlays {
public:
  /// The file need not exist.
  void set(StringRef path, std::string text) {
    texts[getCanonicalPath(path)] = std::move(text);
  }
  void erase(StringRef path) { texts.erase(getCanonicalPath(path)); }
  /// The text for a canonical path, or null.
  const std::string *find(StringRef canonical) const {
    auto found = texts.find(canonical);
    return found == texts.end() ? nullptr : &found->second;
  }

  /// Whether these are the only files that can be read.
  bool hidesDisk = false;

private:
  llvm::StringMap<std::string> texts;
};

} // namespace lamfork::syntax

#endif // LAMFORK_SYNTAX_OVERLAYS_H
