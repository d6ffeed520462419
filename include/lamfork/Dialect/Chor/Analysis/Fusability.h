// Decides which forks can be fused with their parents.

#ifndef LAMFORK_DIALECT_CHOR_ANALYSIS_FUSABILITY_H
#define LAMFORK_DIALECT_CHOR_ANALYSIS_FUSABILITY_H

#include "lamfork/Dialect/Chor/IR/ChorOps.h"

namespace lamfork::chor {

/// An op by which a program could tell that a thread is fused.
struct Hindrance {
  mlir::Operation *op;
  llvm::StringRef reason;
};

/// A fused thread is an alias of its parent, and runs only when its parent
/// does. No program can tell if its name is never told or used as a value, and
/// if its **circle** (the thread, and every thread that the circle forks or is
/// introduced to) does no io, is in no `each` computation or collective, and
/// talks only within itself and to the parent.
class Fusability {
public:
  explicit Fusability(mlir::ModuleOp module);

  std::optional<Hindrance> findHindrance(ForkOp fork);

private:
  class Search;

  mlir::SymbolTableCollection symbols;
  llvm::SmallVector<LambdaOp> genericClosures;
};

} // namespace lamfork::chor

#endif // LAMFORK_DIALECT_CHOR_ANALYSIS_FUSABILITY_H
