// Fitting lamfork's names into another language.

#ifndef LAMFORK_LIB_LIBRARY_NAMES_H
#define LAMFORK_LIB_LIBRARY_NAMES_H

#include "lamfork/Basic/LLVM.h"

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

#include <string>
#include <vector>

namespace lamfork::library {

/// Whether `name` is one of the words, which single spaces separate.
inline bool isAmong(StringRef name, StringRef words) {
  return llvm::is_contained(llvm::split(words, ' '), name);
}

/// Makes the names of one scope distinct and allowed, with trailing `_`s. A
/// name that needs none keeps its spelling, wherever it stands.
inline std::vector<std::string>
settleNames(std::vector<std::string> names,
            llvm::function_ref<bool(StringRef)> isReserved) {
  llvm::StringSet<> taken;
  auto take = [&](StringRef name) {
    return !isReserved(name) && taken.insert(name).second;
  };
  std::vector<std::string *> clashing;
  for (std::string &name : names)
    if (!take(name))
      clashing.push_back(&name);
  for (std::string *name : clashing)
    do
      *name += '_';
    while (!take(*name));
  return names;
}

} // namespace lamfork::library

#endif // LAMFORK_LIB_LIBRARY_NAMES_H
