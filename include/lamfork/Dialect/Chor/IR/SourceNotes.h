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
  /// On a computation or a literal: the whole, and last its local expression.
  Text,
};

inline mlir::StringAttr getTag(mlir::MLIRContext *context, SourceNote note) {
  constexpr llvm::StringLiteral tags[] = {"notify", "pattern", "arms", "text"};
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

inline constexpr llvm::StringLiteral spellingKey = "spelling";

/// For a computation that the source does not write: how to show it, with `{0}`
/// and so on for its inputs.
inline mlir::Location withSpelling(mlir::Location loc,
                                   llvm::StringRef spelling) {
  mlir::MLIRContext *context = loc.getContext();
  mlir::NamedAttribute entry(spellingKey,
                             mlir::StringAttr::get(context, spelling));
  return mlir::FusedLoc::get(context, loc,
                             mlir::DictionaryAttr::get(context, entry));
}

/// Null if `loc` has none.
inline mlir::StringAttr findSpelling(mlir::Location loc) {
  auto fused = loc->findInstanceOf<mlir::FusedLocWith<mlir::DictionaryAttr>>();
  return fused ? fused.getMetadata().getAs<mlir::StringAttr>(spellingKey)
               : nullptr;
}

} // namespace lamfork::chor

#endif // LAMFORK_DIALECT_CHOR_IR_SOURCENOTES_H
