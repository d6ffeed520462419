// Cuts a large module into parts that can become machine code at the same time.

#ifndef LAMFORK_LIB_BACKEND_CODEGEN_PARTS_H
#define LAMFORK_LIB_BACKEND_CODEGEN_PARTS_H

#include "llvm/ADT/SmallVector.h"
#include "llvm/Support/Error.h"

#include <memory>
#include <optional>
#include <vector>

namespace llvm {
class LLVMContext;
class Module;
} // namespace llvm

namespace lamfork {

/// A part defines a run of the module's functions, and the first also has its
/// variables. The cuts depend on the module alone, so a program is the same on
/// any number of cores.
class ModuleParts {
public:
  /// If there is more than one part, what they share becomes visible to the
  /// linker in `module` too.
  explicit ModuleParts(llvm::Module &module);

  unsigned size() const { return partCount; }

  /// Whether the part has the functions that only `-O0` compiles in linear
  /// time.
  bool isHuge(unsigned part) const { return part == hugePart; }

  /// Reads one of several parts. Any thread may call this, with its own
  /// context.
  llvm::Expected<std::unique_ptr<llvm::Module>>
  load(unsigned part, llvm::LLVMContext &context) const;

private:
  unsigned partCount = 1;
  std::optional<unsigned> hugePart;
  /// For each function in order, the part that it belongs to.
  std::vector<unsigned> owners;
  llvm::SmallVector<char, 0> bitcode;
};

} // namespace lamfork

#endif // LAMFORK_LIB_BACKEND_CODEGEN_PARTS_H
