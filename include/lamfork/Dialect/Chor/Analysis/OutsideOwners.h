// Finds the declared locations that own values in a choreography whose team
// does not name them.

#ifndef LAMFORK_DIALECT_CHOR_ANALYSIS_OUTSIDEOWNERS_H
#define LAMFORK_DIALECT_CHOR_ANALYSIS_OUTSIDEOWNERS_H

#include "lamfork/Dialect/Chor/IR/ChorOps.h"

namespace lamfork::chor {

/// A team says who acts, not who holds. An enum at `all` can carry an `Int@A`
/// into a choreography whose team is `{p}`, and if `A` plays `p` there, it must
/// keep that value.
class OutsideOwners {
public:
  explicit OutsideOwners(mlir::ModuleOp module);

  /// The declared locations that are not in the team, and own a value that the
  /// choreography uses, or that one uses which it calls, directly or not.
  llvm::ArrayRef<mlir::StringAttr> of(FuncOp choreography) const;

private:
  llvm::DenseMap<mlir::Operation *, llvm::SmallVector<mlir::StringAttr>> owners;
};

} // namespace lamfork::chor

#endif // LAMFORK_DIALECT_CHOR_ANALYSIS_OUTSIDEOWNERS_H
