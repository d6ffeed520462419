// Reads a command's input, and tells source from IR.

#include "Input.h"
#include "Files.h"
#include "lamfork/Basic/Limits.h"
#include "lamfork/Basic/Reading.h"

#include "llvm/ADT/ScopeExit.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"

using namespace lamfork;
using llvm::Error;
using llvm::Expected;
namespace fs = llvm::sys::fs;

/// No program can start in any of the ways that this takes for IR.
static InputKind guessFromText(StringRef text) {
  for (text = text.ltrim(); text.starts_with("//");)
    text = text.split('\n').second.ltrim();
  StringRef start = text.take_front(256);
  llvm::Regex mlir(R"(^(module[[:space:]]*(\{|@|attributes))"
                   R"(|[#!][[:alnum:]_]+ *=|"?(builtin|chor|net|lam|llvm)\.))");
  llvm::Regex llvmIR(
      R"(^(; |(source_filename|target|define|declare) |[@%][^ ]+ = ))");
  if (mlir.match(start))
    return InputKind::MLIR;
  return llvmIR.match(start) ? InputKind::LLVMIR : InputKind::Source;
}

static InputKind getKind(StringRef path, StringRef contents) {
  StringRef extension = llvm::sys::path::extension(path);
  if (extension == ".mlir" || extension == ".mlirbc" ||
      contents.starts_with("ML\xEFR"))
    return InputKind::MLIR;
  if (extension == ".ll")
    return InputKind::LLVMIR;
  return extension == ".lfk" ? InputKind::Source : guessFromText(contents);
}

/// Stops early in source that is beyond the limit, which may have no end.
static Error readContents(fs::file_t file, Input &input) {
  std::string text;
  if (Error error = readUpTo(file, limits::sourceBytes, text))
    return error;
  input.kind = getKind(input.name, text);
  if (input.kind != InputKind::Source && text.size() > limits::sourceBytes)
    if (Error error = readUpTo(file, text.max_size(), text))
      return error;
  input.contents = std::move(text);
  return Error::success();
}

static Error readContents(StringRef path, Input &input) {
  if (path == "-")
    return readContents(fs::getStdinHandle(), input);
  Expected<fs::file_t> file = fs::openNativeFileForRead(path);
  if (!file)
    return file.takeError();
  llvm::scope_exit close([&] { std::ignore = fs::closeFile(*file); });
  return readContents(*file, input);
}

Expected<Input> lamfork::readInput(StringRef path, bool mayBeMissing) {
  Input input;
  input.name = path == "-" ? "<stdin>" : path;
  if (std::error_code code = errorToErrorCode(readContents(path, input))) {
    if (!mayBeMissing || path == "-" || getKind(path, "") != InputKind::Source)
      return fileError("read", input.name, code);
    return input;
  }
  if (StringRef(*input.contents).starts_with("BC\xC0\xDE"))
    return llvm::createStringError("`" + input.name +
                                   "` is LLVM bitcode; `llvm-dis` turns it "
                                   "into LLVM IR that can be built");
  return input;
}

Error Input::requireSource() const {
  if (kind == InputKind::Source)
    return Error::success();
  return llvm::createStringError("`" + name +
                                 "` is IR, and this command needs source");
}
