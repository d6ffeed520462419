// A .lfk program as the command line sees it.

#ifndef LAMFORK_LIB_DRIVER_SOURCEPROGRAM_H
#define LAMFORK_LIB_DRIVER_SOURCEPROGRAM_H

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
  /// Reads and type-checks the file at `path`; `-` is standard input.
  llvm::Error load(StringRef path);

  /// Prints the compile errors, and returns the failure that stands for them.
  llvm::Error reportErrors() const;

  /// The paths of the main file, its imports and the prelude.
  std::vector<std::string> getPaths() const;

  SourceManager sources;
  Diagnostics diagnostics;
  std::unique_ptr<sema::Program> program;
};

} // namespace lamfork

#endif // LAMFORK_LIB_DRIVER_SOURCEPROGRAM_H
