// The rules of presence and of who knows a name.

#include "Analysis/Presence.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallPtrSet.h"

using namespace lamfork;
using namespace lamfork::sema;

void Presence::enter(const ChoreoDecl *decl, unsigned firstId) {
  for (const Binder *generic : decl->generics)
    origins[generic] = {decl->team, nullptr,
                        static_cast<unsigned>(levels.size())};
  levels.push_back({decl, firstId, {}});
}

void Presence::addThread(const Binder *thread, const Binder *parent,
                         LocationSet knowers) {
  origins[thread] = {knowers, parent};
  levels.back().threads.push_back(thread);
}

void Presence::addLetName(const Binder *name, LocationSet holders) {
  origins[name] = {holders};
}

void Presence::endThreads(unsigned firstId) {
  SmallVector<const Binder *> &threads = levels.back().threads;
  while (!threads.empty() && threads.back()->id >= firstId)
    threads.pop_back();
}

bool Presence::isPresent(const Binder *name) const {
  const Level &level = levels.back();
  if (level.decl->team.isAll())
    return true;
  SmallVector<const Binder *> pending{name};
  llvm::SmallPtrSet<const Binder *, 8> expanded;
  while (!pending.empty()) {
    const Binder *next = pending.pop_back_val();
    if (level.decl->team.has(next) ||
        (next->isForked() && next->id >= level.firstId))
      continue;
    if (!next->isLet())
      return false;
    if (expanded.insert(next).second)
      llvm::append_range(pending, next->bound.getNames());
  }
  return true;
}

SmallVector<const Binder *>
Presence::getNamedPresent(ArrayRef<const Binder *> declared) const {
  const Level &level = levels.back();
  SmallVector<const Binder *> names(level.decl->team.getNames());
  if (level.decl->team.isAll()) {
    llvm::append_range(names, declared);
    llvm::copy_if(level.decl->generics, std::back_inserter(names),
                  [](const Binder *generic) { return !generic->isType(); });
  }
  llvm::append_range(names, level.threads);
  return names;
}

/// Each rule reduces "`who` knows it" to "all of these know it".
bool Presence::knows(const Binder *who, const Binder *name) const {
  LocationSet knowers = origins.lookup(name).knowers;
  SmallVector<const Binder *> pending{who};
  llvm::SmallPtrSet<const Binder *, 8> seen;
  while (!pending.empty()) {
    const Binder *next = pending.pop_back_val();
    if (next == name || knowers.has(next) || !seen.insert(next).second)
      continue;
    if (next->isLet()) {
      llvm::append_range(pending, next->bound.getNames());
      continue;
    }
    // The rest know only what was known where they were bound.
    if (next->id < name->id)
      return false;
    Origin origin = origins.lookup(next);
    if (origin.parent) {
      pending.push_back(origin.parent);
      continue;
    }
    if (origin.level == 0)
      return false;
    const Level &definition = levels[origin.level - 1];
    if (definition.decl->team.isAll())
      return false;
    llvm::append_range(pending, definition.decl->team.getNames());
    llvm::append_range(pending, definition.threads);
  }
  return true;
}

std::optional<const Binder *> Presence::findStranger(LocationSet who,
                                                     const Binder *name) const {
  if (name->kind == Binder::Kind::Declared ||
      origins.lookup(name).knowers.isAll())
    return std::nullopt;
  SmallVector<const Binder *> members(who.getNames());
  if (who.isAll()) {
    if (levels.back().decl->team.isAll())
      return nullptr;
    members = getNamedPresent({});
  }
  for (const Binder *member : members)
    if (!knows(member, name))
      return member;
  return std::nullopt;
}
