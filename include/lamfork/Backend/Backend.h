// The steps from LLVM IR to a native program, in the order they are taken.

#ifndef LAMFORK_BACKEND_BACKEND_H
#define LAMFORK_BACKEND_BACKEND_H

#include "lamfork/Backend/Options.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"

#include <memory>

namespace llvm {
class Module;
class TargetMachine;
} // namespace llvm

namespace lamfork {

/// Describes the host's architecture with the CPU that `options` name.
llvm::Expected<std::unique_ptr<llvm::TargetMachine>>
createTargetMachine(const BackendOptions &options);

/// Copies the runtime's fast paths into `module`, so that they can be inlined,
/// and hides every function that the runtime does not call.
llvm::Error linkFastPaths(llvm::Module &module, llvm::TargetMachine &target,
                          const BackendOptions &options);

/// Makes any compiler but `emitObject` warn that `module` has no stack checks.
/// It is for LLVM IR that leaves lamfork.
void markAsUnchecked(llvm::Module &module);

/// Returns `module` as an object file, after
/// pipelines::prepareForCodeGeneration.
llvm::Expected<llvm::SmallVector<char, 0>>
emitObject(llvm::Module &module, llvm::TargetMachine &target,
           const BackendOptions &options);

/// Returns one object file with the contents of all `objects`.
llvm::Expected<llvm::SmallVector<char, 0>>
joinObjects(llvm::ArrayRef<llvm::StringRef> objects);

/// Links the file `object` with the runtime into the program `output`. The
/// linker's messages are left in `output`.log.
llvm::Error linkProgram(llvm::StringRef object, llvm::StringRef output,
                        const BackendOptions &options);

/// What goes into a library beside the runtime.
struct LibraryParts {
  /// The path of the generated code's object file.
  std::string object;
  /// The C source of the functions that it shows, and their names.
  std::string wrappers;
  std::vector<std::string> symbols;
  /// The name under which a shared library will be loaded.
  std::string fileName;
};

/// Makes the library `output`, and leaves files beside it whose names start so.
llvm::Error linkLibrary(const LibraryParts &parts, llvm::StringRef output,
                        const BackendOptions &options);

} // namespace lamfork

#endif // LAMFORK_BACKEND_BACKEND_H
