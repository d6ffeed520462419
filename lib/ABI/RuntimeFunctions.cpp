// The table of the runtime's functions, which the build lists from its headers.

#include "lamfork/ABI/RuntimeFunctions.h"

#include "RuntimeHeaders.inc"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using llvm::StringRef;

const abi::Function *abi::findRuntimeFunction(StringRef name) {
  static constexpr Function functions[] = {
#define LAMFORK_ENTRY(name) LAMFORK_RUNTIME(name),
#include "RuntimeFunctions.inc"
#undef LAMFORK_ENTRY
  };
  const Function *found = llvm::find_if(
      functions, [&](const Function &each) { return each.name == name; });
  return found == std::end(functions) ? nullptr : found;
}

#define LAMFORK_ENTRY(name) #name,

bool abi::neverReturns(StringRef name) {
  static constexpr StringRef names[] = {
#include "NoReturnFunctions.inc"
  };
  return llvm::is_contained(names, name);
}

bool abi::isRuntimeSymbol(StringRef name) {
  static constexpr StringRef names[] = {
#include "RuntimeSymbols.inc"
  };
  return llvm::is_contained(names, name);
}
