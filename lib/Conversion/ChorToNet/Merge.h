// The merge: one program that does a location's part of several branches,
// without knowing which was taken until it is told.

#ifndef LAMFORK_LIB_CONVERSION_CHORTONET_MERGE_H
#define LAMFORK_LIB_CONVERSION_CHORTONET_MERGE_H

#include "mlir/IR/Builders.h"

#include <variant>

namespace lamfork::epp {

/// Whether `op` is a step or has one inside. Everything else only makes values,
/// and matters to the merge just where a step or a result uses them.
bool isStep(mlir::Operation *op);

/// Two places where a location's parts of a branch differ.
struct Disagreement {
  enum class Action {
    Compute,
    Send,
    Receive,
    Select,
    AwaitLabel,
    Fork,
    Call,
    Branch,
    Loop,
    /// It has no more steps.
    Finish,
    /// It has no more steps, and gets a value from the branch.
    GetValue,
  };
  struct Part {
    /// `op` is a step, or the terminator that comes instead of one.
    explicit Part(mlir::Operation *op);

    mlir::Location loc;
    Action action;
    /// The thread whose step it is, if that is not the location's own.
    mlir::StringAttr thread;
  };

  Part first, second;
};

/// Merges the projected `arms`, which it leaves unchanged, at the insertion
/// point. Gives the values that they yield. If they disagree, what it has built
/// must be thrown away.
std::variant<llvm::SmallVector<mlir::Value>, Disagreement>
mergeArms(mlir::OpBuilder &builder, llvm::ArrayRef<mlir::Block *> arms);

} // namespace lamfork::epp

#endif // LAMFORK_LIB_CONVERSION_CHORTONET_MERGE_H
