// The places in the source that are blamed when a stack cannot grow.

#ifndef LAMFORK_LIB_BACKEND_FUNCTIONSITES_H
#define LAMFORK_LIB_BACKEND_FUNCTIONSITES_H

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/StringMap.h"

namespace llvm {
class Constant;
class Function;
class Module;
} // namespace llvm

namespace lamfork {

class FunctionSites {
public:
  /// Notes where `function` is defined, in a way that needs no debug
  /// information and survives the printing of LLVM IR.
  static void attach(llvm::Function &function, llvm::StringRef file,
                     unsigned line, unsigned column);

  /// A function of the prelude or the runtime takes the place of one of the
  /// program's own functions that leads to it.
  FunctionSites(llvm::Module &module, llvm::StringRef preludeDirectory);

  /// Returns a pointer to the function's LamforkSite, or a null pointer.
  llvm::Constant *get(const llvm::Function &function);

private:
  llvm::Module &module;
  /// Each is `FILE:LINE:COLUMN`.
  llvm::DenseMap<const llvm::Function *, llvm::StringRef> places;
  llvm::StringMap<llvm::Constant *> fileNames;
};

} // namespace lamfork

#endif // LAMFORK_LIB_BACKEND_FUNCTIONSITES_H
