// Questions about sets of locations.

#include "lamfork/Sema/LocationSet.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallPtrSet.h"

using namespace lamfork;
using namespace lamfork::sema;

bool LocationSet::isFinite() const {
  return !everyone && llvm::none_of(names, [](const Binder *name) {
    return name->kind == Binder::Kind::AnySetParam;
  });
}

bool LocationSet::has(const Binder *name) const {
  return llvm::binary_search(names, name, [](const Binder *a, const Binder *b) {
    return a->id < b->id;
  });
}

static bool areInside(ArrayRef<const Binder *> names, LocationSet outer) {
  if (outer.isAll())
    return true;
  SmallVector<const Binder *> pending(names);
  llvm::SmallPtrSet<const Binder *, 8> expanded;
  while (!pending.empty()) {
    const Binder *name = pending.pop_back_val();
    if (outer.has(name))
      continue;
    if (!name->isLet())
      return false;
    if (expanded.insert(name).second)
      llvm::append_range(pending, name->bound.getNames());
  }
  return true;
}

bool sema::isInside(const Binder *name, LocationSet outer) {
  return areInside(name, outer);
}

bool sema::isInside(LocationSet inner, LocationSet outer) {
  return inner == outer ||
         (!inner.isAll() && areInside(inner.getNames(), outer));
}

bool sema::isAtMostOne(LocationSet set) {
  if (set.getNames().empty())
    return !set.isAll();
  // Every other name is a `let` name inside it, so it is the oldest.
  const Binder *first = set.getNames().front();
  llvm::SmallPtrSet<const Binder *, 8> seen;
  SmallVector<const Binder *> pending(set.getNames());
  while (!pending.empty()) {
    const Binder *name = pending.pop_back_val();
    if (name == first || !seen.insert(name).second)
      continue;
    if (!name->isLet())
      return false;
    llvm::append_range(pending, name->bound.getNames());
  }
  return first->isLocation();
}
