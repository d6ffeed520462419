// Who is present at a point of a choreography, and who knows which name.

#ifndef LAMFORK_LIB_SEMA_ANALYSIS_PRESENCE_H
#define LAMFORK_LIB_SEMA_ANALYSIS_PRESENCE_H

#include "lamfork/Sema/Program.h"
#include "llvm/ADT/DenseMap.h"

#include <optional>

namespace lamfork::sema {

/// Follows the checker through one item and the choreographies nested in it.
class Presence {
public:
  /// Enters a body, in which binders have ids from `firstId` on.
  void enter(const ChoreoDecl *decl, unsigned firstId);
  void leave() { levels.pop_back(); }

  /// `knowers` are the parent and those who are told.
  void addThread(const Binder *thread, const Binder *parent,
                 LocationSet knowers);
  void addLetName(const Binder *name, LocationSet holders);
  /// Ends the threads whose ids are at least `firstId`.
  void endThreads(unsigned firstId);

  /// Null unless `name` is a thread.
  const Binder *getParent(const Binder *name) const {
    return origins.lookup(name).parent;
  }
  /// Those who know `name` from where it is bound.
  LocationSet getKnowers(const Binder *name) const {
    return origins.lookup(name).knowers;
  }

  bool isPresent(const Binder *name) const;
  /// Everyone present who has a name, given the declared locations.
  SmallVector<const Binder *>
  getNamedPresent(ArrayRef<const Binder *> declared) const;

  /// A member of `who` that does not know `name`, which is null for an
  /// outsider, or nothing if all of them know it.
  std::optional<const Binder *> findStranger(LocationSet who,
                                             const Binder *name) const;

private:
  struct Level {
    const ChoreoDecl *decl;
    unsigned firstId;
    /// Those forked in it that are in scope.
    SmallVector<const Binder *> threads;
  };
  struct Origin {
    /// Those who know the name from the start.
    LocationSet knowers;
    /// The parent of a thread.
    const Binder *parent = nullptr;
    /// For a parameter, the level of its choreography.
    unsigned level = 0;
  };

  bool knows(const Binder *who, const Binder *name) const;

  SmallVector<Level, 2> levels;
  llvm::DenseMap<const Binder *, Origin> origins;
};

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_ANALYSIS_PRESENCE_H
