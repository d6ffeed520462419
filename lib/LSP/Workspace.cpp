// Keeps analyses and published errors in step with the open documents.

#include "Workspace.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace lamfork;
using namespace lamfork::lsp;

void Workspace::update(const protocol::URIForFile &uri, std::string text,
                       int64_t version) {
  std::string canonicalPath = syntax::getCanonicalPath(uri.file());
  documents[uri.file().str()] = {uri,     canonicalPath, std::move(text),
                                 version, ++editCount,   nullptr};
  // The key may spell the URI in another way than the client does.
  published.erase(uri);
  published.emplace(uri, nullptr);
  invalidate(canonicalPath);
}

void Workspace::close(const protocol::URIForFile &uri) {
  if (auto closed = documents.extract(uri.file().str()))
    invalidate(closed.mapped().canonicalPath);
}

void Workspace::invalidate(StringRef canonicalPath) {
  hasNews = true;
  for (Document &document : llvm::make_second_range(documents))
    if (document.analysis && (document.analysis->includes(canonicalPath) ||
                              document.analysis->missesFiles()))
      document.analysis.reset();
}

void Workspace::invalidateAll() {
  hasNews = true;
  for (auto &[path, document] : documents) {
    // A link may lead elsewhere now.
    document.canonicalPath = syntax::getCanonicalPath(path);
    document.analysis.reset();
  }
}

const Workspace::Document *
Workspace::findDocument(const protocol::URIForFile &uri) const {
  auto found = documents.find(uri.file());
  return found == documents.end() ? nullptr : &found->second;
}

protocol::URIForFile Workspace::getUri(StringRef path) const {
  std::string canonicalPath = syntax::getCanonicalPath(path);
  // The editor may know the project only through a link, so links are kept.
  llvm::SmallString<128> plain = path;
  llvm::sys::path::remove_dots(plain, /*remove_dot_dot=*/true);
  if (!llvm::sys::path::is_absolute(plain) ||
      syntax::getCanonicalPath(plain) != canonicalPath)
    plain = canonicalPath;

  if (auto open = documents.find(plain.str()); open != documents.end())
    return open->second.uri;
  for (const Document &document : llvm::make_second_range(documents))
    if (document.canonicalPath == canonicalPath)
      return document.uri;
  return llvm::expectedToOptional(protocol::URIForFile::fromFile(plain))
      .value_or(protocol::URIForFile());
}

syntax::Overlays Workspace::getOverlays(const Document &preferred) const {
  llvm::StringMap<const Document *> chosen;
  for (const Document &document : llvm::make_second_range(documents))
    if (const Document *&rival = chosen[document.canonicalPath];
        !rival || rival->lastEdit < document.lastEdit)
      rival = &document;
  chosen[preferred.canonicalPath] = &preferred;
  syntax::Overlays overlays;
  for (const auto &[path, document] : chosen)
    overlays.set(path, document->text);
  return overlays;
}

std::unique_ptr<Analysis> Workspace::analyze(StringRef root,
                                             syntax::Overlays overlays,
                                             StringRef hole) const {
  ServerOptions quick = options;
  quick.checkFurther = nullptr;
  return std::make_unique<Analysis>(root, std::move(overlays), quick,
                                    getUriLookup(), hole);
}

std::set<std::string> Workspace::listFiles(const Document &document) const {
  namespace fs = llvm::sys::fs;
  namespace path = llvm::sys::path;
  std::set<std::string> files;
  for (const std::string &open : llvm::make_first_range(documents))
    files.insert(open);
  std::vector beside = {path::parent_path(document.uri.file()).str()};
  for (const std::string &folder : folders.empty() ? beside : folders) {
    std::error_code code;
    for (fs::recursive_directory_iterator
             file(folder, code, /*follow_symlinks=*/false),
         end;
         file != end; file.increment(code)) {
      if (folders.empty() || path::filename(file->path()).starts_with("."))
        file.no_push();
      if (path::extension(file->path()) == ".lfk" &&
          fs::is_regular_file(file->path()))
        files.insert(file->path());
    }
  }
  return files;
}

static const Analysis *findCovering(ArrayRef<const Analysis *> roots,
                                    const Workspace::Document &document) {
  if (document.analysis->isProgram())
    return document.analysis.get();
  const auto *found = llvm::find_if(roots, [&](const Analysis *root) {
    return root->hasText(document.canonicalPath, document.text);
  });
  return found == roots.end() ? nullptr : *found;
}

std::vector<const Analysis *> Workspace::getRoots() {
  std::vector<const Analysis *> roots;
  for (auto &[path, document] : documents) {
    if (!document.analysis)
      document.analysis = std::make_unique<Analysis>(
          path, getOverlays(document), options, getUriLookup(), /*hole=*/"");
    if (document.analysis->isProgram())
      roots.push_back(document.analysis.get());
  }
  for (const Document &document : llvm::make_second_range(documents))
    if (!findCovering(roots, document))
      roots.push_back(document.analysis.get());
  return roots;
}

const Analysis &Workspace::getAnalysis(const Document &document) {
  const Analysis *covering = findCovering(getRoots(), document);
  return covering ? *covering : *document.analysis;
}

std::vector<llvm::json::Value> Workspace::takeNews() {
  if (!std::exchange(hasNews, false))
    return {};
  std::map<protocol::URIForFile, llvm::json::Array> current;
  llvm::StringSet<> done;
  for (const Document &document : llvm::make_second_range(documents)) {
    current[document.uri] =
        getAnalysis(document).getDiagnostics(document.canonicalPath);
    done.insert(document.canonicalPath);
  }
  for (const Analysis *root : getRoots())
    for (const auto &[path, file] : root->getFiles())
      if (llvm::json::Array errors = root->getDiagnostics(path);
          !errors.empty() && done.insert(path).second)
        current[getUri(file.source->getPath())] = std::move(errors);
  for (const protocol::URIForFile &uri : llvm::make_first_range(current))
    published.try_emplace(uri, nullptr);

  std::vector<llvm::json::Value> news;
  for (auto &[uri, known] : published) {
    llvm::json::Value errors = std::move(current[uri]);
    if (errors == known)
      continue;
    known = errors;
    llvm::json::Object params{{"uri", uri.uri().str()},
                              {"diagnostics", std::move(errors)}};
    if (const Document *open = findDocument(uri))
      params["version"] = open->version;
    news.emplace_back(std::move(params));
  }
  return news;
}
