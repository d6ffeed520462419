// The entry point for libFuzzer: checks any bytes as a program, renders the
// errors, and aborts if an accepted program's tree is not finished. It also
// formats them, and aborts if that does not settle at once.

#include "lamfork/Format/Format.h"
#include "lamfork/Sema/Frontend.h"
#include "lamfork/Sema/SourceIndex.h"
#include "lamfork/Sema/Walk.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/xxhash.h"

using namespace lamfork;

/// An import in the input can then reach the prelude's files and no others.
static FrontendOptions makeOptions() {
  FrontendOptions options;
  options.preludePath = LAMFORK_PRELUDE_DIR "/prelude.lfk";
  options.overlays.hidesDisk = true;
  std::error_code error;
  for (llvm::sys::fs::directory_iterator file(LAMFORK_PRELUDE_DIR, error), end;
       file != end && !error; file.increment(error))
    if (auto buffer = llvm::MemoryBuffer::getFile(file->path()))
      options.overlays.set(file->path(), (*buffer)->getBuffer().str());
  return options;
}

static void requireFinished(const sema::Type *type) {
  if (type->hasError || type->hasUnknown)
    llvm::report_fatal_error("an accepted program has an unfinished type");
}

static void requireFinished(const sema::Expr *expr) {
  requireFinished(expr->type);
  if (!expr->type->isLocal)
    llvm::report_fatal_error("a local expression has a choreographic type");
  sema::forEachOperand(
      expr, [](const sema::Expr *operand) { requireFinished(operand); });
}

static void requireFinished(const sema::ChoreoExpr *expr) {
  requireFinished(expr->type);
  if (!expr->type->isChoreographic)
    llvm::report_fatal_error("a choreographic expression has a local type");
  if (const auto *compute = dyn_cast<sema::ComputeChoreo>(expr))
    requireFinished(compute->body);
  if (const auto *let = dyn_cast<sema::LetChoreo>(expr))
    requireFinished(let->value);
  if (const auto *send = dyn_cast<sema::SendChoreo>(expr))
    requireFinished(send->value);
  if (const auto *block = dyn_cast<sema::BlockChoreo>(expr)) {
    for (const sema::ChoreoExpr *statement : block->statements)
      requireFinished(statement);
    if (block->result)
      requireFinished(block->result);
  }
}

/// The formatter itself aborts if it has changed a token or a comment. Returns
/// whether the text parses.
static bool requireSettledFormat(StringRef text) {
  SourceManager sources;
  Diagnostics diagnostics;
  auto format = [&](StringRef input) {
    return format::formatFile(sources.addFile("input.lfk", input), diagnostics);
  };
  std::optional<std::string> once = format(text);
  if (once && format(*once) != once)
    llvm::report_fatal_error("a second run of the formatter changes the text");
  return once.has_value();
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  // Reading the prelude is most of a run's time, and most inputs do not parse.
  // A sample of those is enough to try how the checker recovers.
  StringRef text = llvm::toStringRef(ArrayRef(data, size));
  if (!requireSettledFormat(text) && llvm::xxh3_64bits(text) % 16 != 0)
    return 0;
  static FrontendOptions options = makeOptions();
  SourceIndex index;
  options.index = &index;
  options.overlays.set("input.lfk", text.str());

  SourceManager sources;
  Diagnostics diagnostics;
  std::unique_ptr<sema::Program> program =
      checkProgram("input.lfk", options, sources, diagnostics);
  options.index = nullptr;
  printDiagnostics(llvm::nulls(), diagnostics, sources);
  if (!program)
    return 0;
  for (const sema::ConstDecl *constant : program->constants)
    requireFinished(constant->value);
  for (const sema::FunctionDecl *function : program->functions)
    if (function->body && !function->isPrelude)
      requireFinished(function->body);
  for (const sema::ChoreoDecl *choreo : program->choreographies)
    requireFinished(choreo->body);
  return 0;
}
