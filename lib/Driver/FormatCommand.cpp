// The command that formats source files.

#include "Commands.h"
#include "Files.h"
#include "SourceProgram.h"
#include "lamfork/Basic/Limits.h"
#include "lamfork/Format/Format.h"

using namespace lamfork;
using llvm::Error;
using llvm::Expected;

static Error formatOne(StringRef path, bool onlyChecks) {
  Expected<Input> input = readInput(path, /*mayBeMissing=*/false);
  if (!input)
    return input.takeError();
  if (Error error = input->requireSource())
    return error;

  SourceManager sources;
  Diagnostics diagnostics;
  std::optional<std::string> text;
  if (input->contents->size() > limits::sourceBytes)
    diagnostics.report(Diag::SourceTooLarge, {}, input->name,
                       limits::sourceBytes >> 20);
  else
    text = format::formatFile(sources.addFile(input->name, *input->contents),
                              diagnostics);
  if (!text) {
    printDiagnostics(llvm::errs(), diagnostics, sources);
    return llvm::make_error<ReportedError>();
  }

  bool changes = *text != *input->contents;
  if (onlyChecks && changes)
    return joinErrors(writeFile("-", input->name + "\n"),
                      llvm::make_error<ReportedError>());
  if (onlyChecks || (!changes && path != "-"))
    return Error::success();
  return writeFile(path, *text, FileMode::Source);
}

/// One file that fails does not keep the others from being formatted.
Error lamfork::runFormat(const Invocation &invocation) {
  Error errors = Error::success();
  for (const std::string &path : invocation.formatInputs)
    errors = joinErrors(std::move(errors),
                        formatOne(path, invocation.onlyChecksFormat));
  return errors;
}
