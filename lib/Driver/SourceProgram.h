// A .lfk program as the command line sees it.

#ifndef LAMFORK_LIB_DRIVER_SOURCEPROGRAM_H
#define LAMFORK_LIB_DRIVER_SOURCEPROGRAM_H

#include "Input.h"
#include "lamfork/Basic/Diagnostic.h"
#include "lamfork/Sema/Program.h"

#include "llvm/Support/Error.h"

namespace lamfork {

/// A failure that the user has already been told about.
struct ReportedError : llvm::ErrorInfo<ReportedError> {
  static inline char ID;
  void log(llvm::raw_ostream &) const override {}
  std::error_code convertToErrorCode() const override {
    return llvm::inconvertibleErrorCode();
  }
};

struct SourceProgram {
  /// Reads the input's imports, and type-checks the whole. It prints any
  /// warnings.
  llvm::Error load(const Input &input, ArrayRef<std::string> importDirectories);

  /// Prints the compile errors, and returns the failure that stands for them.
  llvm::Error reportErrors() const;

  /// The paths of the main file, its imports and the prelude.
  std::vector<std::string> getPaths() const;

  /// Set before loading. A library has no `main`.
  bool requiresMain = true;

  SourceManager sources;
  Diagnostics diagnostics;
  std::unique_ptr<sema::Program> program;
};

} // namespace lamfork

#endif // LAMFORK_LIB_DRIVER_SOURCEPROGRAM_H
