// Reading inputs and writing outputs without ever losing a file.

#include "Files.h"

#include "llvm/ADT/ScopeExit.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Signals.h"

#include <csignal>
#include <unistd.h>

using namespace llvm;
using namespace lamfork;
namespace fs = llvm::sys::fs;

Error lamfork::fileError(StringRef action, StringRef path,
                         std::error_code code) {
  std::string reason = code.message();
  reason[0] = toLower(reason[0]);
  return createStringError("cannot " + action + " `" + path + "`: " + reason);
}

Expected<std::unique_ptr<MemoryBuffer>> lamfork::readFile(StringRef path) {
  auto buffer = MemoryBuffer::getFileOrSTDIN(path);
  if (!buffer)
    return fileError("read", path, buffer.getError());
  return std::move(*buffer);
}

Error lamfork::checkNotAnInput(StringRef output, ArrayRef<std::string> inputs) {
  if (output == "-" || !fs::is_regular_file(output))
    return Error::success();
  if (output.ends_with(".lfk"))
    return createStringError("the output would overwrite the source file `" +
                             output + "`");
  for (const std::string &input : inputs)
    if (fs::equivalent(output, input))
      return createStringError("the output would overwrite the input `" +
                               input + "`; name another with `-o`");
  return Error::success();
}

static std::error_code writeAll(raw_fd_ostream &stream, Writer write) {
  // Then a write beyond `ulimit -f` fails like any other.
  struct sigaction ignore = {}, before = {};
  ignore.sa_handler = SIG_IGN;
  sigaction(SIGXFSZ, &ignore, &before);
  scope_exit restore([&] { sigaction(SIGXFSZ, &before, nullptr); });
  write(stream);
  stream.flush();
  std::error_code code = stream.error();
  stream.clear_error();
  return code;
}

/// Devices and pipes must be written to, not replaced.
static std::error_code writeInPlace(StringRef path, Writer write) {
  std::error_code code;
  raw_fd_ostream stream(path, code);
  return code ? code : writeAll(stream, write);
}

/// Makes the open file fit to take the place of `original`.
static std::error_code makeDurable(int descriptor, const Twine &original) {
  fs::file_status status;
  if (std::error_code code = fs::status(original, status))
    return code;
  // Only root may give a file away.
  std::ignore =
      fs::changeFileOwnership(descriptor, status.getUser(), status.getGroup());
  if (std::error_code code =
          fs::setPermissions(descriptor, status.permissions()))
    return code;
  return fsync(descriptor) == 0 ? std::error_code() : errnoAsErrorCode();
}

static std::error_code replaceFile(StringRef path, Writer write,
                                   FileMode mode) {
  // Going through a symbolic link keeps it.
  SmallString<128> target;
  if (fs::real_path(path, target))
    target = path;
  else if (!fs::can_write(target) && mode != FileMode::Executable)
    return std::make_error_code(std::errc::permission_denied);

  // TempFile would take a `%` in the user's path for a place to randomise.
  SmallString<128> draft;
  fs::createUniquePath(draftPrefix + "%%%%%%%%", draft, /*MakeAbsolute=*/false);
  SmallString<128> draftPath = sys::path::parent_path(target);
  sys::path::append(draftPath, draft);

  unsigned permissions = fs::all_read | fs::all_write;
  if (mode == FileMode::Executable)
    permissions |= fs::all_exe;
  int descriptor = -1;
  if (std::error_code code = fs::openFileForWrite(
          draftPath, descriptor, fs::CD_CreateNew, fs::OF_None, permissions))
    return code;
  sys::RemoveFileOnSignal(draftPath);
  std::error_code code;
  {
    raw_fd_ostream stream(descriptor, /*shouldClose=*/true);
    code = writeAll(stream, write);
    if (!code && mode == FileMode::Source)
      code = makeDurable(descriptor, target);
  }
  if (!code)
    code = fs::rename(draftPath, target);
  // The first failure is the one to report.
  if (code)
    std::ignore = fs::remove(draftPath);
  sys::DontRemoveFileOnSignal(draftPath);
  return code;
}

Error lamfork::writeFile(StringRef path, Writer write, FileMode mode) {
  bool isSpecial =
      path == "-" || (fs::exists(path) && !fs::is_regular_file(path));
  if (std::error_code code = isSpecial ? writeInPlace(path, write)
                                       : replaceFile(path, write, mode))
    return fileError("write", path == "-" ? "standard output" : path, code);
  return Error::success();
}

Error lamfork::writeFile(StringRef path, StringRef contents, FileMode mode) {
  return writeFile(
      path, [&](raw_ostream &stream) { stream << contents; }, mode);
}

Error ScratchDirectory::create() {
  SmallString<128> created;
  if (std::error_code code = fs::createUniqueDirectory("lamfork", created)) {
    sys::path::system_temp_directory(/*erasedOnReboot=*/true, created);
    return fileError("make a temporary folder in", created, code);
  }
  path = created.str();
  return Error::success();
}

std::string ScratchDirectory::addFile(StringRef name) {
  std::string file = (path + "/" + name).str();
  sys::RemoveFileOnSignal(file);
  return file;
}

void ScratchDirectory::remove() {
  if (!path.empty())
    std::ignore = fs::remove_directories(std::exchange(path, ""));
}
