// Follows imports, reading each file once.

#include "lamfork/Syntax/Loader.h"

#include "Parser.h"
#include "lamfork/Basic/Limits.h"
#include "llvm/ADT/ScopeExit.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace lamfork;
using namespace lamfork::syntax;
namespace fs = llvm::sys::fs;
namespace path = llvm::sys::path;

std::string syntax::getCanonicalPath(StringRef spelling) {
  llvm::SmallString<128> canonical;
  if (fs::real_path(spelling, canonical)) {
    canonical = spelling;
    std::ignore = fs::make_absolute(canonical);
    path::remove_dots(canonical, /*remove_dot_dot=*/true);
  }
  return std::string(canonical);
}

/// Reads until the end or until `text` is longer than `limit`, which a pipe or
/// a device gives no way to know beforehand.
static llvm::Error readFile(StringRef name, size_t limit, std::string &text) {
  if (name.contains('\0'))
    return llvm::errorCodeToError(
        std::make_error_code(std::errc::no_such_file_or_directory));
  llvm::Expected<fs::file_t> file = fs::openNativeFileForRead(name);
  if (!file)
    return file.takeError();
  llvm::scope_exit close([&] { std::ignore = fs::closeFile(*file); });
  char buffer[1 << 14];
  while (text.size() <= limit) {
    llvm::Expected<size_t> count = fs::readNativeFile(*file, buffer);
    if (!count)
      return count.takeError();
    if (*count == 0)
      break;
    text.append(buffer, *count);
  }
  return llvm::Error::success();
}

namespace {

class Loader {
public:
  Loader(bool isPrelude, const Overlays &overlays, SourceManager &sources,
         Diagnostics &diagnostics, Module &module)
      : isPrelude(isPrelude), overlays(overlays), sources(sources),
        diagnostics(diagnostics), module(module) {}

  const SourceFile *load(StringRef root);

private:
  /// Parses a file and puts its items on `pending`. Null if it is not read.
  const SourceFile *open(StringRef name, SourceRange importedAt);
  const SourceFile *read(StringRef name, StringRef canonical,
                         SourceRange importedAt);

  bool isPrelude;
  const Overlays &overlays;
  SourceManager &sources;
  Diagnostics &diagnostics;
  Module &module;
  llvm::StringSet<> seen;
  size_t bytesLeft = limits::sourceBytes;
  /// The items still to be added, the next one last.
  std::vector<const Item *> pending;
};

} // namespace

const SourceFile *Loader::read(StringRef name, StringRef canonical,
                               SourceRange importedAt) {
  std::string text;
  if (const std::string *overlay = overlays.find(canonical)) {
    text = *overlay;
  } else if (overlays.hidesDisk) {
    diagnostics.report(Diag::CannotRead, importedAt, name, "no such file");
    return nullptr;
  } else if (bool isSpecial = false; importedAt.isValid() &&
                                     !fs::is_other(name, isSpecial) &&
                                     isSpecial) {
    // Reading a terminal or a pipe could wait forever.
    diagnostics.report(Diag::CannotRead, importedAt, name,
                       "not a regular file");
    return nullptr;
  } else if (llvm::Error error = readFile(name, bytesLeft, text)) {
    diagnostics.report(Diag::CannotRead, importedAt, name,
                       StringRef(toString(std::move(error))).lower());
    return nullptr;
  }
  if (text.size() > bytesLeft) {
    diagnostics.report(Diag::SourceTooLarge, importedAt, name,
                       limits::sourceBytes >> 20);
    return nullptr;
  }
  bytesLeft -= text.size();
  return &sources.addFile(name, text);
}

const SourceFile *Loader::open(StringRef name, SourceRange importedAt) {
  std::string canonical = getCanonicalPath(name);
  if (!seen.insert(canonical).second)
    return nullptr;
  const SourceFile *file = read(name, canonical, importedAt);
  if (!file || !checkEncoding(*file, diagnostics)) {
    module.isIncomplete = true;
    return file;
  }
  std::vector<const Item *> items =
      Parser(lex(*file, module.arena, diagnostics), isPrelude, module,
             diagnostics)
          .parseFile();
  pending.insert(pending.end(), items.rbegin(), items.rend());
  return file;
}

const SourceFile *Loader::load(StringRef root) {
  const SourceFile *file = open(root, SourceRange());
  while (!pending.empty()) {
    const Item *item = pending.back();
    pending.pop_back();
    if (!isa<ImportItem>(item)) {
      module.items.push_back(item);
      continue;
    }
    llvm::SmallString<128> name;
    if (path::is_relative(item->name.text))
      name = path::parent_path(sources.getFile(item->range.begin).getPath());
    path::append(name, item->name.text);
    path::remove_dots(name);
    open(name, item->name.range);
  }
  return file;
}

const SourceFile *syntax::loadFile(StringRef path, bool isPrelude,
                                   const Overlays &overlays,
                                   SourceManager &sources,
                                   Diagnostics &diagnostics, Module &module) {
  return Loader(isPrelude, overlays, sources, diagnostics, module).load(path);
}
