// Finds where a part of a variable can be moved out rather than shared, because
// it is about to be overwritten. Passes do that for arrays and structs, but
// cannot see through the calls that read and write a map.

#ifndef LAMFORK_SEMA_PLACES_H
#define LAMFORK_SEMA_PLACES_H

#include "lamfork/Sema/Expr.h"

#include "llvm/ADT/DenseSet.h"

namespace lamfork::sema {

/// Whether a step of a place is a map's value at a key.
inline bool isMapEntry(const Expr *step) {
  return isa<IndexExpr>(step) && cast<IndexExpr>(step)->isKey;
}

/// Whether both are written alike and do no `io`, so that they are the same
/// value as long as no variable is assigned.
bool isSameValue(const Expr *left, const Expr *right);

/// If the place of `assign` can be moved out of its variable before the value
/// is evaluated, with nothing to show it, the reads of that place in the value.
/// The caller checks that no part of `assign` assigns a variable.
std::optional<SmallVector<const Expr *>>
findReadsOfTakenPlace(const AssignExpr *assign);

struct MapMoves {
  /// The reads of a place in a map that may leave a placeholder there, as
  /// nothing looks at its variable until it is assigned.
  llvm::DenseSet<const Expr *> reads;
  /// The assignments that should let go of the old value before they compute
  /// the new one, which may be made from it.
  llvm::DenseSet<const AssignExpr *> earlyDrops;
};

/// Adds those of `body`, but not of its lambdas.
void findMapMoves(const Expr *body, MapMoves &moves);

} // namespace lamfork::sema

#endif // LAMFORK_SEMA_PLACES_H
