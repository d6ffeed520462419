// A .lfk program as the command line sees it.

#include "SourceProgram.h"
#include "lamfork/Sema/Frontend.h"
#include "lamfork/Support/Installation.h"

using namespace lamfork;

llvm::Error SourceProgram::load(const Input &input,
                                ArrayRef<std::string> importDirectories) {
  assert(input.kind == InputKind::Source && "IR has no front end");
  FrontendOptions options;
  options.preludePath = getPreludePath();
  options.importDirectories = importDirectories;
  if (input.contents)
    options.overlays.set(input.name, *input.contents);
  options.requiresMain = requiresMain;
  program = checkProgram(input.name, options, sources, diagnostics);
  if (!program)
    return reportErrors();
  // Later stages print only what they add.
  printDiagnostics(llvm::errs(), std::exchange(diagnostics, {}), sources);
  return llvm::Error::success();
}

llvm::Error SourceProgram::reportErrors() const {
  printDiagnostics(llvm::errs(), diagnostics, sources);
  return llvm::make_error<ReportedError>();
}

std::vector<std::string> SourceProgram::getPaths() const {
  std::vector<std::string> paths;
  for (const std::unique_ptr<SourceFile> &file : sources.getFiles())
    paths.push_back(file->getPath().str());
  return paths;
}
