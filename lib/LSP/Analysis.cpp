// Answers an editor's questions from the front end's index and diagnostics.

#include "Analysis.h"

#include "lamfork/Sema/Frontend.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/Path.h"

using namespace lamfork;
using namespace lamfork::lsp;

/// An editor gains nothing from more, and each costs a scan of its line.
static constexpr size_t maxErrors = 200;

Analysis::Analysis(StringRef root, syntax::Overlays texts,
                   const ServerOptions &options, UriLookup getUri,
                   StringRef hole)
    : root(root),
      preludeFolder(llvm::sys::path::parent_path(options.preludePath)),
      overlays(std::move(texts)), getUri(std::move(getUri)) {
  index.hole = hole;
  FrontendOptions frontend;
  frontend.preludePath = options.preludePath;
  frontend.overlays = overlays;
  frontend.index = &index;
  frontend.importDirectories = options.importDirectories;
  frontend.requiresMain = false;
  std::unique_ptr<sema::Program> program =
      checkProgram(root, frontend, sources, diagnostics);
  if (program && options.checkFurther)
    options.checkFurther(*program, sources, diagnostics);
  for (const std::unique_ptr<SourceFile> &source : sources.getFiles()) {
    std::string path = syntax::getCanonicalPath(source->getPath());
    // An editor that has yet to open a file will not count its mark.
    const std::string *sent = overlays.find(path);
    File file{path, source.get(),
              LineTable(source->getText(),
                        sent && StringRef(*sent).starts_with(byteOrderMark))};
    // A file of the prelude may be there a second time, as the root.
    auto entry = files.insert_or_assign(path, std::move(file)).first;
    filesBySource[source.get()] = &entry->second;
  }

  const SourceFile *rootFile = sources.findFile(root);
  hasMain = llvm::any_of(index.items, [&](const SourceIndex::Outline &item) {
    return item.name == "main" && rootFile->contains(item.range.begin);
  });
  // Warnings must not crowd out the errors.
  for (bool isWarning : {false, true})
    for (const Diagnostic *error : diagnostics.getSorted())
      if (error->isWarning() == isWarning && errors.size() < maxErrors)
        errors.push_back(error);
}

bool Analysis::hasText(StringRef path, StringRef text) const {
  const std::string *taken = overlays.find(path);
  return includes(path) && taken && *taken == text;
}

bool Analysis::missesFiles() const {
  return llvm::any_of(errors, [](const Diagnostic *error) {
    return error->id == Diag::CannotRead;
  });
}

protocol::Range Analysis::toRange(SourceRange range) const {
  if (!range.isValid())
    return {};
  const SourceFile &file = sources.getFile(range.begin);
  const LineTable &lines = filesBySource.at(&file)->lines;
  SourceLoc start = file.getRange().begin;
  return {lines.toPosition(range.begin - start),
          lines.toPosition(range.end - start)};
}

protocol::Location Analysis::toLocation(SourceRange range) const {
  return {getUri(sources.getFile(range.begin).getPath()), toRange(range)};
}

Analysis::Place Analysis::getPlace(SourceRange range) const {
  if (!range.isValid())
    return {};
  const SourceFile &file = sources.getFile(range.begin);
  return {filesBySource.at(&file)->path, range.begin - file.getRange().begin};
}

bool Analysis::isInPrelude(SourceRange range) const {
  return sources.getFile(range.begin)
      .getPath()
      .starts_with(preludeFolder + "/");
}

protocol::Diagnostic Analysis::toDiagnostic(const Diagnostic &error) const {
  protocol::Diagnostic result;
  result.range = toRange(error.range);
  result.severity = error.isWarning() ? protocol::DiagnosticSeverity::Warning
                                      : protocol::DiagnosticSeverity::Error;
  result.source = "lamfork";
  result.message = error.message;
  std::vector<protocol::DiagnosticRelatedInformation> related;
  for (const Diagnostic::Note &note : error.notes) {
    if (note.range.isValid())
      related.emplace_back(toLocation(note.range), note.message);
    else
      result.message += "\nnote: " + note.message;
  }
  if (!related.empty())
    result.relatedInformation = std::move(related);
  for (const Diagnostic::Hint &hint : error.hints)
    result.message += "\nhint: " + hint.message;
  return result;
}

llvm::json::Value lsp::detach(const llvm::json::Value &value) {
  return llvm::cantFail(llvm::json::parse(llvm::formatv("{0}", value).str()));
}

llvm::json::Array Analysis::getDiagnostics(StringRef path) const {
  auto file = files.find(path);
  llvm::json::Array result;
  for (const Diagnostic *error : errors) {
    bool isHere = error->range.isValid()
                      ? file != files.end() &&
                            file->second.source->contains(error->range.begin)
                      : syntax::getCanonicalPath(root) == path;
    if (!isHere)
      continue;
    result.push_back(detach(toDiagnostic(*error)));
    // LLVM's structure has no field for the code.
    (*result.back().getAsObject())["code"] = getErrorCode(error->id);
  }
  return result;
}

const SourceIndex::Occurrence *Analysis::findOccurrence(StringRef path,
                                                        size_t offset) const {
  SourceLoc loc = files.at(path).source->getRange().begin + offset;
  // A cursor just after a name is still on it.
  auto found = llvm::find_if(index.occurrences, [&](const auto &occurrence) {
    return occurrence.range.begin <= loc && loc <= occurrence.range.end;
  });
  return found == index.occurrences.end() ? nullptr : &*found;
}

std::string
Analysis::getDocumentation(const SourceIndex::Occurrence &name) const {
  std::string comment;
  if (name.definition.isValid())
    comment =
        sources.getFile(name.definition.begin).getCommentAbove(name.definition);
  return comment + (comment.empty() || name.remark.empty() ? "" : "\n\n") +
         name.remark;
}

std::optional<protocol::Hover>
Analysis::hover(StringRef path, protocol::Position position) const {
  const SourceIndex::Occurrence *occurrence = findOccurrence(path, position);
  if (!occurrence)
    return std::nullopt;
  protocol::Hover result(toRange(occurrence->range));
  result.contents.value = "```lamfork\n" + occurrence->declaration + "\n```";
  if (std::string text = getDocumentation(*occurrence); !text.empty())
    result.contents.value += "\n" + text;
  return result;
}

std::vector<protocol::Location>
Analysis::findDefinition(StringRef path, protocol::Position position) const {
  const SourceIndex::Occurrence *occurrence = findOccurrence(path, position);
  if (!occurrence || !occurrence->definition.isValid())
    return {};
  return {toLocation(occurrence->definition)};
}

static protocol::SymbolKind getSymbolKind(SourceIndex::Kind kind) {
  using Kind = SourceIndex::Kind;
  switch (kind) {
  case Kind::Location:
    return protocol::SymbolKind::Object;
  case Kind::Constant:
    return protocol::SymbolKind::Constant;
  case Kind::Alias:
    return protocol::SymbolKind::TypeParameter;
  case Kind::Struct:
    return protocol::SymbolKind::Struct;
  case Kind::Enum:
    return protocol::SymbolKind::Enum;
  case Kind::Field:
    return protocol::SymbolKind::Field;
  case Kind::Variant:
    return protocol::SymbolKind::EnumMember;
  case Kind::Function:
    return protocol::SymbolKind::Function;
  case Kind::Choreography:
    return protocol::SymbolKind::Method;
  case Kind::Variable:
    return protocol::SymbolKind::Variable;
  case Kind::Import:
    return protocol::SymbolKind::Module;
  }
}

protocol::DocumentSymbol
Analysis::toSymbol(const SourceIndex::Outline &outline) const {
  protocol::DocumentSymbol symbol(outline.name, getSymbolKind(outline.kind),
                                  toRange(outline.range),
                                  toRange(outline.nameRange));
  for (const SourceIndex::Outline &child : outline.children)
    symbol.children.push_back(toSymbol(child));
  return symbol;
}

std::vector<protocol::DocumentSymbol>
Analysis::getSymbols(StringRef path) const {
  std::vector<protocol::DocumentSymbol> symbols;
  for (const SourceIndex::Outline &item : index.items)
    if (files.at(path).source->contains(item.range.begin))
      symbols.push_back(toSymbol(item));
  return symbols;
}

std::vector<protocol::CodeAction>
Analysis::getFixes(StringRef path, protocol::Range range) const {
  const SourceFile &file = *files.at(path).source;
  std::vector<protocol::CodeAction> actions;
  for (const Diagnostic *error : errors) {
    if (!file.contains(error->range.begin))
      continue;
    // Clients ask with the cursor anywhere on the error's line.
    protocol::Range place = toRange(error->range);
    if (place.end.line < range.start.line || range.end.line < place.start.line)
      continue;
    for (const Diagnostic::Hint &hint : error->hints) {
      if (!hint.range.isValid())
        continue;
      protocol::Location target = toLocation(hint.range);
      protocol::CodeAction &action = actions.emplace_back();
      action.title = hint.message;
      action.kind = protocol::CodeAction::kQuickFix.str();
      action.diagnostics = {toDiagnostic(*error)};
      action.edit = protocol::WorkspaceEdit{
          {{target.uri.uri().str(), {{target.range, hint.replacement}}}}};
    }
  }
  return actions;
}

std::vector<protocol::InlayHint>
Analysis::getInlayHints(StringRef path, protocol::Range range) const {
  constexpr size_t longestType = 40;
  const File &file = files.at(path);
  SourceRange whole = file.source->getRange();
  size_t first = whole.begin + file.lines.toOffset(range.start);
  size_t last = whole.begin + file.lines.toOffset(range.end);
  std::vector<protocol::InlayHint> hints;
  for (const SourceIndex::Occurrence &name : index.occurrences) {
    if (name.type.empty() || name.range != name.definition ||
        name.range.end < first || name.range.end > last)
      continue;
    // A type or a signature that is written says it already.
    StringRef rest = file.source->getText({name.range.end, whole.end}).ltrim();
    if (rest.starts_with(":") || rest.starts_with("(") || rest.starts_with("["))
      continue;
    hints.emplace_back(protocol::InlayHintKind::Type, toRange(name.range).end)
        .label =
        name.type.size() <= longestType ? ": " + name.type : "@" + name.owners;
  }
  llvm::sort(hints);
  hints.erase(llvm::unique(hints), hints.end());
  return hints;
}
