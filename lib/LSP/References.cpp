// Finds a name's uses in each program that can see it, open or not. A rename is
// tried on copies of the texts before it is offered.

#include "References.h"
#include "Tokens.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/MemoryBuffer.h"

#include <set>

using namespace lamfork;
using namespace lamfork::lsp;
using llvm::Error;
using llvm::Expected;
using Document = Workspace::Document;
using Occurrence = SourceIndex::Occurrence;

namespace {

/// The uses of one name.
struct Search {
  Search(Workspace &workspace, const Document &document,
         const Analysis &analysis, const Occurrence &name);

  struct Use {
    const Analysis *analysis;
    const Occurrence *occurrence;
  };

  /// Those of the files that could have a use or could import one.
  std::vector<std::unique_ptr<Analysis>> analyses;
  std::map<Analysis::Place, Use> uses;
};

} // namespace

Search::Search(Workspace &workspace, const Document &document,
               const Analysis &analysis, const Occurrence &name) {
  Analysis::Place definition = analysis.getPlace(name.definition);
  syntax::Overlays overlays = workspace.getOverlays(document);
  auto mayMatter = [&](const std::string &path) {
    auto hasWord = [&](StringRef text) {
      return text.contains(name.name) || text.contains("import");
    };
    if (const std::string *text = overlays.find(syntax::getCanonicalPath(path)))
      return hasWord(*text);
    auto buffer = llvm::MemoryBuffer::getFile(path);
    return buffer && hasWord((*buffer)->getBuffer());
  };
  for (const std::string &root : workspace.listFiles(document))
    if (mayMatter(root))
      analyses.push_back(workspace.analyze(root, overlays));

  for (const std::unique_ptr<Analysis> &other : analyses)
    for (const Occurrence &use : other->getIndex().occurrences)
      if (use.name == name.name &&
          other->getPlace(use.definition) == definition)
        uses.try_emplace(other->getPlace(use.range), Use{other.get(), &use});
}

static const Occurrence *findName(const Analysis &analysis,
                                  const Document &document,
                                  protocol::Position position) {
  return analysis.includes(document.canonicalPath)
             ? analysis.findOccurrence(document.canonicalPath, position)
             : nullptr;
}

std::vector<protocol::Location> lsp::findReferences(Workspace &workspace,
                                                    const Document &document,
                                                    protocol::Position position,
                                                    bool includesDeclaration) {
  const Analysis &analysis = workspace.getAnalysis(document);
  const Occurrence *name = findName(analysis, document, position);
  if (!name)
    return {};
  std::vector<protocol::Location> locations;
  Search search(workspace, document, analysis, *name);
  for (auto [where, use] : llvm::make_second_range(search.uses))
    if (includesDeclaration || use->range != use->definition)
      locations.push_back(where->toLocation(use->range));
  return locations;
}

static Error refuse(const llvm::Twine &reason) {
  return llvm::make_error<protocol::LSPError>(
      reason.str(), protocol::ErrorCode::RequestFailed);
}

Expected<protocol::Range> lsp::prepareRename(Workspace &workspace,
                                             const Document &document,
                                             protocol::Position position) {
  const Analysis &analysis = workspace.getAnalysis(document);
  const Occurrence *name = findName(analysis, document, position);
  if (!name)
    return refuse("there is no known name here");
  if (!analysis.isOwn(*name))
    return refuse("`" + name->name + "` belongs to the prelude");
  if (name->isLinked)
    return refuse("C code knows `" + name->name + "` by this name");
  return analysis.toRange(name->range);
}

/// For each occurrence, the first one with the same meaning.
static std::vector<size_t> getBindings(const Analysis &analysis) {
  std::map<std::pair<SourceLoc, StringRef>, size_t> firsts;
  std::vector<size_t> bindings;
  for (const Occurrence &use : analysis.getIndex().occurrences)
    bindings.push_back(
        firsts.try_emplace({use.definition.begin, use.name}, bindings.size())
            .first->second);
  return bindings;
}

/// In a program with errors, the checker may have skipped a use.
static Error requireAllResolved(const Search &search, StringRef name,
                                ArrayRef<const Analysis *> affected) {
  std::set<Analysis::Place> resolved;
  for (const std::unique_ptr<Analysis> &analysis : search.analyses)
    for (const Occurrence &use : analysis->getIndex().occurrences)
      if (use.name == name)
        resolved.insert(analysis->getPlace(use.range));
  for (const Analysis *analysis : affected) {
    if (analysis->getErrorCount() == 0)
      continue;
    for (const auto &[path, file] : analysis->getFiles()) {
      if (analysis->isInPrelude(file.source->getRange()))
        continue;
      Tokens tokens(file.source->getText());
      for (const syntax::Token &token : tokens.get()) {
        size_t offset = tokens.getOffset(token);
        if (token.kind == syntax::Tok::Name && token.text == name &&
            !resolved.contains({path.str(), offset}))
          return refuse(llvm::formatv(
              "an error hides what `{0}` means at {1}:{2}", name,
              file.source->getPath(), file.lines.toPosition(offset).line + 1));
      }
    }
  }
  return Error::success();
}

/// Puts the renamed text of each file that has a use into `overlays`.
static void applyRename(const Search &search, StringRef newName,
                        syntax::Overlays &overlays) {
  llvm::StringMap<std::string> texts;
  for (const auto &[place, use] : llvm::reverse(search.uses)) {
    const auto &[path, offset] = place;
    StringRef text = use.analysis->getFiles().at(path).source->getText();
    texts.try_emplace(path, text)
        .first->second.replace(offset, use.occurrence->name.size(), newName);
  }
  for (auto &entry : texts)
    overlays.set(entry.first(), std::move(entry.second));
}

Expected<protocol::WorkspaceEdit> lsp::rename(Workspace &workspace,
                                              const Document &document,
                                              protocol::Position position,
                                              StringRef newName) {
  if (Error error = prepareRename(workspace, document, position).takeError())
    return error;
  Tokens tokens(newName);
  if (tokens.get().size() != 1 || tokens.get()[0].kind != syntax::Tok::Name ||
      tokens.get()[0].text != newName)
    return refuse("`" + newName + "` cannot be a name");

  const Analysis &analysis = workspace.getAnalysis(document);
  const Occurrence &name = *findName(analysis, document, position);
  Search search(workspace, document, analysis, name);
  protocol::WorkspaceEdit edit;
  llvm::StringSet<> editedFiles;
  std::string uri;
  for (const auto &[place, use] : search.uses) {
    protocol::Location location =
        use.analysis->toLocation(use.occurrence->range);
    // Each file is edited under one of its names.
    if (editedFiles.insert(place.first).second)
      uri = location.uri.uri();
    edit.changes[uri].push_back({location.range, newName.str()});
  }

  std::vector<const Analysis *> affected;
  for (const std::unique_ptr<Analysis> &other : search.analyses)
    if (llvm::any_of(editedFiles.keys(),
                     [&](StringRef path) { return other->includes(path); }))
      affected.push_back(other.get());
  if (Error error = requireAllResolved(search, name.name, affected))
    return error;

  syntax::Overlays overlays = workspace.getOverlays(document);
  applyRename(search, newName, overlays);
  for (const Analysis *before : affected) {
    std::unique_ptr<Analysis> after =
        workspace.analyze(before->getRoot(), overlays);
    if (after->getErrorCount() > before->getErrorCount() ||
        after->isProgram() != before->isProgram() ||
        getBindings(*after) != getBindings(*before))
      return refuse("calling it `" + newName +
                    "` would change the meaning of " + before->getRoot());
  }
  return edit;
}
