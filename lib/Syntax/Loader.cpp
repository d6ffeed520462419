// Follows imports, reading each file once.

#include "lamfork/Syntax/Loader.h"

#include "Parser.h"
#include "lamfork/Basic/Limits.h"
#include "lamfork/Basic/Reading.h"
#include "llvm/ADT/ScopeExit.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringMap.h"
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

static llvm::Error readFile(StringRef name, size_t limit, std::string &text) {
  if (name.contains('\0'))
    return llvm::errorCodeToError(
        std::make_error_code(std::errc::no_such_file_or_directory));
  llvm::Expected<fs::file_t> file = fs::openNativeFileForRead(name);
  if (!file)
    return file.takeError();
  llvm::scope_exit close([&] { std::ignore = fs::closeFile(*file); });
  return readUpTo(*file, limit, text);
}

namespace {

class Loader {
public:
  Loader(bool isPrelude, FileSources origins, SourceManager &sources,
         Diagnostics &diagnostics, Module &module)
      : isPrelude(isPrelude), overlays(origins.overlays),
        importDirectories(origins.importDirectories), sources(sources),
        diagnostics(diagnostics), module(module) {}

  const SourceFile *load(StringRef root);

private:
  /// Parses a file and puts its items on `pending`. Null if it is not read.
  const SourceFile *open(StringRef name, SourceRange importedAt);
  std::string findImport(const ImportItem *import) const;
  void follow(const ImportItem *import);
  const SourceFile *read(StringRef name, StringRef canonical,
                         SourceRange importedAt);

  bool isPrelude;
  const Overlays &overlays;
  ArrayRef<std::string> importDirectories;
  SourceManager &sources;
  Diagnostics &diagnostics;
  Module &module;
  /// The position of each file in the module, by its canonical path.
  llvm::StringMap<unsigned> positions;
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
  unsigned position = module.files.size();
  positions[canonical] = position;
  module.files.emplace_back();
  const SourceFile *file = read(name, canonical, importedAt);
  if (!file || !checkEncoding(*file, diagnostics)) {
    module.isIncomplete = true;
    return file;
  }
  std::vector<const Item *> items =
      Parser(lex(*file, module.arena, diagnostics), isPrelude, module,
             diagnostics)
          .parseFile(position);
  pending.insert(pending.end(), items.rbegin(), items.rend());
  return file;
}

/// A file that is nowhere is reported as missing beside its importer.
std::string Loader::findImport(const ImportItem *import) const {
  StringRef written = import->name.text;
  auto lookIn = [&](StringRef directory) {
    llvm::SmallString<128> name(path::is_relative(written) ? directory : "");
    path::append(name, written);
    path::remove_dots(name);
    return std::string(name);
  };
  auto exists = [&](StringRef name) {
    return overlays.find(getCanonicalPath(name)) ||
           (!overlays.hidesDisk && fs::exists(name));
  };
  std::string beside =
      lookIn(path::parent_path(sources.getFile(import->range.begin).getPath()));
  if (importDirectories.empty() || exists(beside))
    return beside;
  for (StringRef directory : importDirectories)
    if (std::string name = lookIn(directory); exists(name))
      return name;
  return beside;
}

void Loader::follow(const ImportItem *import) {
  std::string name = findImport(import);
  unsigned imported = module.files.size();
  if (auto known = positions.find(getCanonicalPath(name));
      known != positions.end())
    imported = known->second;
  else
    open(name, import->name.range);
  FileImports &imports = module.files[import->file];
  if (import->prefix)
    imports.named.push_back({import->prefix, imported});
  else
    imports.plain.push_back(imported);
}

const SourceFile *Loader::load(StringRef root) {
  const SourceFile *file = open(root, SourceRange());
  while (!pending.empty()) {
    const Item *item = pending.back();
    pending.pop_back();
    if (const auto *import = dyn_cast<ImportItem>(item))
      follow(import);
    else
      module.items.push_back(item);
  }
  return file;
}

const SourceFile *syntax::loadFile(StringRef path, bool isPrelude,
                                   FileSources origins, SourceManager &sources,
                                   Diagnostics &diagnostics, Module &module) {
  return Loader(isPrelude, origins, sources, diagnostics, module).load(path);
}
