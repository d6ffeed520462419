// Follows plain imports to find which items a file sees.

#include "Check/Globals.h"

#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

static constexpr Globals::View mainView{0};

Globals::Globals(const syntax::Module &module, unsigned mainFile)
    : memberships(module.files.size()) {
  addView(module, mainFile);
  // The files before the main one are the prelude's.
  for (unsigned file = mainFile; file < module.files.size(); ++file) {
    if (!isIn(file, mainView))
      addView(module, file);
    for (const syntax::NamedImport &import : module.files[file].named)
      addView(module, import.file);
  }
}

void Globals::addView(const syntax::Module &module, unsigned root) {
  unsigned number = views.size();
  if (!views.try_emplace(root, View{number}).second)
    return;
  SmallVector<unsigned> pending{root};
  while (!pending.empty()) {
    unsigned file = pending.pop_back_val();
    if (isIn(file, View{number}))
      continue;
    memberships[file].resize(number + 1);
    memberships[file].set(number);
    llvm::append_range(pending, module.files[file].plain);
  }
}

bool Globals::isIn(unsigned file, View view) const {
  auto number = static_cast<unsigned>(view);
  return number < memberships[file].size() && memberships[file].test(number);
}

Globals::View Globals::getView(unsigned file) const {
  return isIn(file, mainView) ? mainView : views.at(file);
}

void Globals::add(Namespace space, StringRef name, Symbol symbol,
                  unsigned file) {
  Table &table = space == Namespace::Values ? values : types;
  SmallVector<Entry, 1> &entries = table.entries[name];
  if (entries.empty())
    table.names.push_back(name);
  entries.push_back({symbol, file});
}

/// The symbol of the latest entry for `name` whose file passes `test`.
template <typename Table, typename Test>
static std::optional<Symbol> findLatest(const Table &table, StringRef name,
                                        Test test) {
  auto found = table.entries.find(name);
  if (found != table.entries.end())
    for (const auto &entry : llvm::reverse(found->second))
      if (test(entry.file))
        return entry.symbol;
  return std::nullopt;
}

std::optional<Symbol> Globals::find(Namespace space, StringRef name,
                                    View view) const {
  return findLatest(getTable(space), name,
                    [&](unsigned file) { return isIn(file, view); });
}

std::optional<Symbol> Globals::findClash(Namespace space, StringRef name,
                                         unsigned file) const {
  return findLatest(getTable(space), name, [&](unsigned other) {
    return memberships[other].anyCommon(memberships[file]);
  });
}
