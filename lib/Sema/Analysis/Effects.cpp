// Spreads effects from each choreography to those that name it.

#include "Analysis/Effects.h"

#include "llvm/ADT/DenseSet.h"

using namespace lamfork;
using namespace lamfork::sema;

void sema::spreadEffects(const Program &program, ArrayRef<Use> uses,
                         Effects &effects) {
  llvm::DenseSet<const Decl *> choreographies(llvm::from_range,
                                              program.choreographies);
  llvm::DenseMap<const Decl *, SmallVector<const Decl *>> users;
  for (const Use &use : uses)
    if (choreographies.contains(use.user) && choreographies.contains(use.used))
      users[use.used].push_back(use.user);

  SmallVector<const Decl *> pending;
  for (const Decl *decl : program.choreographies)
    if (effects.contains(decl->range.begin))
      pending.push_back(decl);
  while (!pending.empty()) {
    const Decl *impure = pending.pop_back_val();
    Effect effect = effects.at(impure->range.begin);
    for (const Decl *user : users.lookup(impure))
      if (effects.try_emplace(user->range.begin, effect).second)
        pending.push_back(user);
  }
}
