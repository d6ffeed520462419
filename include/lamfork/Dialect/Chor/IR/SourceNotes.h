// What the front end records in the locations of `chor` ops beyond their place.
// Hand-written IR may have none of it.

#ifndef LAMFORK_DIALECT_CHOR_IR_SOURCENOTES_H
#define LAMFORK_DIALECT_CHOR_IR_SOURCENOTES_H

#include "mlir/IR/BuiltinAttributes.h"
#include "mlir/IR/Location.h"

namespace lamfork::chor {

enum class SourceNote {
  /// On a branch or loop: its keyword, and then where a `notify` is or would
  /// go.
  Notify,
  /// On a computation that binds a part of a value: the pattern.
  Pattern,
  /// On a computation that picks the arm of a `match`: each arm's pattern.
  Arms,
};

inline mlir::StringAttr getTag(mlir::MLIRContext *context, SourceNote note) {
  constexpr llvm::StringLiteral tags[] = {"notify", "pattern", "arms"};
  return mlir::StringAttr::get(context, tags[static_cast<int>(note)]);
}

inline mlir::Location makeNote(SourceNote note,
                               llvm::ArrayRef<mlir::Location> places) {
  mlir::MLIRContext *context = places.front().getContext();
  return mlir::FusedLoc::get(context, places, getTag(context, note));
}

/// The places of that note in `loc`, or none.
inline llvm::ArrayRef<mlir::Location> findNote(SourceNote note,
                                               mlir::Location loc) {
  auto fused = loc->findInstanceOf<mlir::FusedLoc>();
  if (fused && fused.getMetadata() == getTag(loc.getContext(), note))
    return fused.getLocations();
  return {};
}

} // namespace lamfork::chor

#endif // LAMFORK_DIALECT_CHOR_IR_SOURCENOTES_H
