// Finds, stores and evicts the binaries of `lamfork run`.

#include "RunCache.h"
#include "Compilation.h"
#include "Files.h"
#include "lamfork/Support/Installation.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/BLAKE3.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/xxhash.h"
#include "llvm/TargetParser/Host.h"

#include <fcntl.h>
#include <link.h>
#include <sys/stat.h>
#include <unistd.h>

using namespace lamfork;
namespace fs = llvm::sys::fs;
namespace path = llvm::sys::path;

static constexpr uint64_t maxBytes = 256 << 20;
static constexpr size_t maxEntries = 100;
static constexpr size_t keyBytes = 16;

namespace {

/// The end of an entry.
struct Footer {
  uint64_t programSize;
  /// Of all that precedes the footer.
  uint64_t checksum;
};

class Key {
public:
  void add(StringRef part) {
    hasher.update(std::to_string(part.size()) + ":");
    hasher.update(part);
  }
  void addStamp(StringRef file);
  std::string finish() { return llvm::toHex(hasher.final<keyBytes>(), true); }

private:
  llvm::BLAKE3 hasher;
};

} // namespace

/// A text that changes whenever the file does. No tool can set a ctime back.
static std::string getStamp(StringRef file) {
  struct stat status;
  if (stat(file.str().c_str(), &status) != 0)
    return "missing";
  return llvm::formatv("{0} {1} {2} {3}.{4}", status.st_dev, status.st_ino,
                       status.st_size, status.st_ctim.tv_sec,
                       status.st_ctim.tv_nsec);
}

void Key::addStamp(StringRef file) {
  add(file);
  add(getStamp(file));
}

static std::string getVariable(StringRef name) {
  return llvm::sys::Process::GetEnv(name).value_or("");
}

static void addCompiler(Key &key) {
  key.add(getVersionText());
  key.add(getStamp("/proc/self/exe"));
  dl_iterate_phdr(
      [](dl_phdr_info *library, size_t, void *key) {
        static_cast<Key *>(key)->addStamp(library->dlpi_name);
        return 0;
      },
      &key);
  std::error_code code;
  for (fs::recursive_directory_iterator file(getResourceDirectory(), code), end;
       file != end && !code; file.increment(code))
    key.addStamp(file->path());
}

static void addCPU(Key &key) {
  key.add(llvm::sys::getHostCPUName());
  std::vector<std::string> features;
  for (const auto &[name, isPresent] : llvm::sys::getHostCPUFeatures())
    if (isPresent)
      features.push_back(name.str());
  llvm::sort(features);
  key.add(llvm::join(features, ","));
}

/// The linker lists the files that it read, but not those that it would have
/// preferred had they been there.
static void addLinker(Key &key, ArrayRef<std::string> inputs) {
  for (StringRef variable : {"LAMFORK_CLANG", "LAMFORK_LLD"})
    key.addStamp(getVariable(variable));
  for (StringRef variable : {"PATH", "COMPILER_PATH", "CCC_OVERRIDE_OPTIONS"})
    key.add(getVariable(variable));

  std::string libraryPath = getVariable("LIBRARY_PATH");
  key.add(libraryPath);
  SmallVector<StringRef> folders;
  llvm::SplitString(libraryPath, folders, ":");
  for (StringRef input : inputs)
    if (input.consume_front("-L"))
      folders.push_back(input);
  for (StringRef folder : folders)
    for (StringRef library : inputs) {
      if (library.consume_front("-l:"))
        key.addStamp((folder + "/" + library).str());
      else if (library.consume_front("-l"))
        for (StringRef extension : {".so", ".a"})
          key.addStamp((folder + "/lib" + library + extension).str());
    }
}

static std::string getKey(const Invocation &invocation,
                          const Compilation &compilation) {
  Key key;
  // As they were written, so that no option can be forgotten here.
  for (const std::string &argument : invocation.compilerArguments)
    key.add(argument);
  // Debug information and the search path for libraries name the folder.
  llvm::SmallString<128> folder;
  if (!fs::current_path(folder))
    key.add(folder);
  key.add(compilation.getInput().contents.value_or(""));
  for (const auto &file : compilation.getSource().sources.getFiles()) {
    key.add(file->getPath());
    key.add(file->getText());
  }
  addCompiler(key);
  addCPU(key);
  addLinker(key, invocation.backend.linkerInputs);
  return key.finish();
}

/// Returns nothing unless only this user can put programs there.
static std::optional<std::string> makeFolder() {
  // The XDG specification says to ignore a relative path.
  llvm::SmallString<128> folder(getVariable("XDG_CACHE_HOME"));
  if (!path::is_absolute(folder)) {
    if (!path::home_directory(folder) || !path::is_absolute(folder))
      return std::nullopt;
    path::append(folder, ".cache");
  }
  path::append(folder, "lamfork");
  fs::file_status status;
  if (fs::create_directories(folder, /*IgnoreExisting=*/true, fs::owner_all) ||
      fs::status(folder, status) || status.getUser() != geteuid() ||
      (status.permissions() & (fs::group_write | fs::others_write)))
    return std::nullopt;
  return std::string(folder);
}

std::optional<RunCache> RunCache::open(const Invocation &invocation,
                                       const Compilation &compilation) {
  // Remarks and the user's own passes may print, and plugins may read anything.
  if (!invocation.usesCache || invocation.remarks ||
      !invocation.chorPasses.empty() || !invocation.netPasses.empty() ||
      !invocation.passPlugins.empty() || !invocation.dialectPlugins.empty())
    return std::nullopt;
  std::optional<std::string> folder = makeFolder();
  if (!folder)
    return std::nullopt;
  RunCache cache;
  // Files take their times from this clock.
  clock_gettime(CLOCK_REALTIME_COARSE, &cache.openedAt);
  cache.folder = *folder;
  cache.entry = *folder + "/" + getKey(invocation, compilation);
  return cache;
}

std::optional<std::string> RunCache::find() const {
  auto buffer = llvm::MemoryBuffer::getFile(entry, /*IsText=*/false,
                                            /*RequiresNullTerminator=*/false);
  Footer footer;
  if (!buffer || (*buffer)->getBufferSize() < sizeof footer)
    return std::nullopt;
  StringRef contents = (*buffer)->getBuffer().drop_back(sizeof footer);
  std::memcpy(&footer, contents.end(), sizeof footer);
  if (footer.programSize > contents.size() ||
      footer.checksum != llvm::xxh3_64bits(contents))
    return std::nullopt;

  for (StringRef list = contents.drop_front(footer.programSize);
       !list.empty();) {
    auto [file, rest] = list.split('\0');
    StringRef stamp;
    std::tie(stamp, list) = rest.split('\0');
    if (stamp != getStamp(file))
      return std::nullopt;
  }
  // The time of its last use decides when it is evicted.
  utimensat(AT_FDCWD, entry.c_str(), nullptr, 0);
  return entry;
}

void RunCache::store(StringRef program,
                     ArrayRef<std::string> linkedFiles) const {
  auto buffer = llvm::MemoryBuffer::getFile(program);
  if (!buffer || (*buffer)->getBufferSize() > maxBytes / 2)
    return;
  std::string contents = (*buffer)->getBuffer().str();
  Footer footer{contents.size(), 0};
  for (const std::string &file : linkedFiles) {
    if (fs::equivalent(path::parent_path(file), path::parent_path(program)))
      continue;
    std::string stamp = getStamp(file);
    // If it has changed during the build, the program may have the old one.
    struct stat status;
    if (stat(file.c_str(), &status) != 0 ||
        std::tie(status.st_ctim.tv_sec, status.st_ctim.tv_nsec) >=
            std::tie(openedAt.tv_sec, openedAt.tv_nsec))
      return;
    contents += file + '\0' + stamp + '\0';
  }
  footer.checksum = llvm::xxh3_64bits(contents);
  contents.append(reinterpret_cast<const char *>(&footer), sizeof footer);
  llvm::consumeError(writeFile(entry, contents, FileMode::Executable));
  prune();
}

/// Removes what was used longest ago. A draft that a killed run has left ages
/// like an entry.
void RunCache::prune() const {
  std::vector<std::pair<std::string, fs::basic_file_status>> files;
  std::error_code code;
  for (fs::directory_iterator file(folder, code), end; file != end && !code;
       file.increment(code)) {
    StringRef name = path::filename(file->path());
    bool isOurs =
        name.starts_with(draftPrefix) ||
        (name.size() == 2 * keyBytes && llvm::all_of(name, llvm::isHexDigit));
    if (llvm::ErrorOr<fs::basic_file_status> status = file->status();
        status && isOurs)
      files.emplace_back(file->path(), *status);
  }
  llvm::sort(files, [](const auto &a, const auto &b) {
    return a.second.getLastModificationTime() >
           b.second.getLastModificationTime();
  });
  uint64_t bytes = 0;
  for (auto [index, file] : llvm::enumerate(files)) {
    bytes += file.second.getSize();
    if (index >= maxEntries || bytes > maxBytes)
      std::ignore = fs::remove(file.first);
  }
}
