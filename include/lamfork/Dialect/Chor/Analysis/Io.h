// Finds the steps that may do io, themselves or in what they call.

#ifndef LAMFORK_DIALECT_CHOR_ANALYSIS_IO_H
#define LAMFORK_DIALECT_CHOR_ANALYSIS_IO_H

#include "lamfork/Dialect/Chor/IR/ChorOps.h"

namespace lamfork::chor {

/// A call of a closure counts as a call of every closure.
class IoAnalysis {
public:
  explicit IoAnalysis(mlir::ModuleOp module);

  /// The ops in the regions of `step` do not count.
  bool mayDoIo(BodyOpInterface step) const { return found.contains(step); }
  bool isCalled(FuncOp choreography) const {
    return calls.contains(choreography.getSymName());
  }

private:
  llvm::DenseSet<mlir::Operation *> found;
  llvm::DenseMap<llvm::StringRef, llvm::SmallVector<mlir::Operation *>> calls;
};

} // namespace lamfork::chor

#endif // LAMFORK_DIALECT_CHOR_ANALYSIS_IO_H
