// Where the generated code of a library meets its C functions.

#ifndef LAMFORK_ABI_ENTRIES_H
#define LAMFORK_ABI_ENTRIES_H

#include "lamfork/Basic/LLVM.h"

#include <string>

namespace lamfork::library {

inline constexpr StringRef entryPrefix = "lamfork_entry_";

/// The symbol of the function that takes an export's arguments from the host,
/// calls it, and gives back its results. They are numbered in that order.
inline std::string getEntryName(StringRef exported) {
  return entryPrefix.str() + exported.str();
}

/// Whether a range of functions is that of a library. Like a program, it is
/// entered nowhere else.
template <typename Functions>
bool hasEntries(Functions functions) {
  for (auto function : functions)
    if (function.getName().starts_with(entryPrefix))
      return true;
  return false;
}

} // namespace lamfork::library

#endif // LAMFORK_ABI_ENTRIES_H
