// Tables of names, and suggestions for misspelt ones.

#include "Check/Scope.h"

#include <algorithm>

using namespace lamfork;
using namespace lamfork::sema;

StringRef Symbol::describe() const {
  if (get<const Variable>())
    return "a variable";
  if (const auto *binder = get<const Binder>()) {
    if (binder->isType())
      return "a type";
    return binder->isLocation() ? "a location" : "a set";
  }
  if (get<const syntax::NamedImport>())
    return "an import";
  if (get<Constant>())
    return "a constant";
  if (get<const FunctionDecl>() || get<const Builtin>())
    return "a local function";
  if (get<const ChoreoDecl>())
    return "a choreography";
  if (const auto *variant = get<const Variant>())
    return variant->parent->kind == TypeDecl::Kind::ChoreoEnum
               ? "a constructor of a `choreo enum`"
               : "a local constructor";
  return "a type";
}

void Scope::add(StringRef name, Symbol symbol) {
  size_t &position = latest[name];
  entries.push_back({name, symbol, position});
  position = entries.size();
}

std::optional<Symbol> Scope::find(StringRef name, size_t first) const {
  size_t position = latest.lookup(name);
  if (position <= first)
    return std::nullopt;
  return entries[position - 1].symbol;
}

void Scope::truncate(size_t size) {
  assert(size <= entries.size() && "scopes nest");
  for (; entries.size() > size; entries.pop_back())
    latest[entries.back().name] = entries.back().shadowed;
}

void SpellChecker::consider(StringRef candidate) {
  constexpr size_t longestName = 64;
  if (name.size() > longestName || candidate.size() > longestName)
    return;
  unsigned edits = name.edit_distance_insensitive(candidate);
  // Two letters that changed places are one slip, not two.
  if (edits == 2 && std::ranges::is_permutation(name, candidate))
    edits = 1;
  if (edits > std::max(name.size(), candidate.size()) / 3)
    return;
  unsigned cost = edits * longestName + name.edit_distance(candidate);
  if (cost < bestCost) {
    best = candidate;
    bestCost = cost;
  }
}
