// Who the running location is, and which names it knows, at a point of a
// choreography.

#ifndef LAMFORK_LIB_CONVERSION_CHORTONET_VIEWPOINT_H
#define LAMFORK_LIB_CONVERSION_CHORTONET_VIEWPOINT_H

#include "lamfork/Dialect/Chor/IR/ChorTypes.h"
#include "mlir/IR/Value.h"
#include "llvm/ADT/MapVector.h"

namespace lamfork::epp {

enum class Answer { No, Maybe, Yes };

/// The **roles** are the names in scope that denote the running location. Most
/// are certain. One that is decided at run time has a **test**, an `i1` that
/// guards only the ops that mention the name, so such names do not multiply the
/// code.
class Viewpoint {
public:
  struct Name {
    chor::Kind kind;
    /// Null if the running location does not know it, or if it is declared.
    mlir::Value value;
    /// If set, a location has the name only if it is one of these.
    chor::SetAttr candidates = {};
    /// Rises with each binder, and starts with the declared locations.
    unsigned position = 0;
  };
  /// Each role with its test, which is null if it is certain.
  using Roles = llvm::MapVector<mlir::StringAttr, mlir::Value>;

  /// Makes `name` known or unknown; it is no role yet.
  void bind(mlir::StringAttr name, Name facts);
  const Name &lookup(mlir::StringAttr name) const { return names.at(name); }

  Answer isIn(chor::SetAttr set) const;
  /// The tests of the undecided roles in `set`.
  llvm::SmallVector<mlir::Value> getTests(chor::SetAttr set) const;
  llvm::SmallVector<mlir::StringAttr> getCertainRoles() const;
  /// The names of `set` in the order of their binders.
  llvm::SmallVector<mlir::StringAttr> inOrder(chor::SetAttr set) const;

  /// An undecided role of `set`, or null. It is one of its candidates while
  /// none of those is certain, so that no impossible combination is ever
  /// assumed.
  mlir::StringAttr findUndecided(chor::SetAttr set) const;
  void assume(mlir::StringAttr role, bool holds);

  Roles roles;

private:
  llvm::DenseMap<mlir::StringAttr, Name> names;
  unsigned nextPosition = 0;
};

} // namespace lamfork::epp

#endif // LAMFORK_LIB_CONVERSION_CHORTONET_VIEWPOINT_H
