// The file that a command works on, and whether it is source or IR.

#ifndef LAMFORK_LIB_DRIVER_INPUT_H
#define LAMFORK_LIB_DRIVER_INPUT_H

#include "lamfork/Basic/LLVM.h"

#include "llvm/Support/Error.h"
#include "llvm/Support/MemoryBuffer.h"

#include <optional>

namespace lamfork {

enum class InputKind { Source, MLIR, LLVMIR };

struct Input {
  /// The path, or `<stdin>`.
  std::string name;
  InputKind kind = InputKind::Source;
  /// A pipe can be read only once, so the contents are kept. They are left out
  /// for source that may be missing and is, which the front end reports.
  std::optional<std::string> contents;

  bool isStandardInput() const { return name == "<stdin>"; }
  /// Fails for IR.
  llvm::Error requireSource() const;
  std::unique_ptr<llvm::MemoryBuffer> toBuffer() const {
    return llvm::MemoryBuffer::getMemBufferCopy(*contents, name);
  }
};

/// Reads the file at `path`; `-` is standard input. Its kind goes by its
/// extension, and without a known one by how it starts.
llvm::Expected<Input> readInput(StringRef path, bool mayBeMissing = true);

} // namespace lamfork

#endif // LAMFORK_LIB_DRIVER_INPUT_H
