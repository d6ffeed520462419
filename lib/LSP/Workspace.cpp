// Keeps analyses and published errors in step with the open documents.

#include "Workspace.h"

#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::lsp;

void Workspace::update(const protocol::URIForFile &uri, std::string text,
                       int64_t version) {
  std::string path = syntax::getCanonicalPath(uri.file());
  overlays.set(path, std::move(text));
  documents[path] = {version, nullptr};
  uris[path] = uri;
  published.insert_or_assign(path, nullptr);
  invalidate(path);
}

void Workspace::close(const protocol::URIForFile &uri) {
  std::string path = syntax::getCanonicalPath(uri.file());
  overlays.erase(path);
  documents.erase(path);
  invalidate(path);
}

void Workspace::invalidate(StringRef path) {
  for (Document &document : llvm::make_second_range(documents))
    if (document.analysis &&
        (document.analysis->includes(path) || document.analysis->missesFiles()))
      document.analysis.reset();
}

void Workspace::invalidateAll() {
  for (Document &document : llvm::make_second_range(documents))
    document.analysis.reset();
}

protocol::URIForFile Workspace::getUri(StringRef path) const {
  if (auto known = uris.find(path); known != uris.end())
    return known->second;
  return llvm::expectedToOptional(protocol::URIForFile::fromFile(path))
      .value_or(protocol::URIForFile());
}

std::vector<const Analysis *> Workspace::getRoots() {
  std::vector<const Analysis *> roots;
  for (auto &[path, document] : documents) {
    if (!document.analysis)
      document.analysis = std::make_unique<Analysis>(
          path, overlays, options,
          [this](StringRef file) { return getUri(file); });
    if (document.analysis->isProgram())
      roots.push_back(document.analysis.get());
  }
  for (const auto &entry : documents)
    if (llvm::none_of(roots, [&](const Analysis *root) {
          return root->includes(entry.first);
        }))
      roots.push_back(entry.second.analysis.get());
  return roots;
}

const Analysis *Workspace::findAnalysis(StringRef path) {
  for (const Analysis *root : getRoots())
    if (root->includes(path))
      return root;
  return nullptr;
}

std::vector<llvm::json::Value> Workspace::takeNews() {
  llvm::StringMap<llvm::json::Array> current;
  for (const Analysis *root : getRoots())
    root->collectDiagnostics(current);
  for (StringRef path : current.keys())
    published.try_emplace(path.str(), nullptr);

  std::vector<llvm::json::Value> news;
  for (auto &[path, known] : published) {
    llvm::json::Value errors = std::move(current[path]);
    if (errors == known)
      continue;
    known = errors;
    llvm::json::Object params{{"uri", getUri(path).uri().str()},
                              {"diagnostics", std::move(errors)}};
    if (auto open = documents.find(path); open != documents.end())
      params["version"] = open->second.version;
    news.emplace_back(std::move(params));
  }
  return news;
}
