// Decides which references are counted.

#ifndef LAMFORK_DIALECT_LAM_ANALYSIS_OWNERSHIP_H
#define LAMFORK_DIALECT_LAM_ANALYSIS_OWNERSHIP_H

#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/IR/BuiltinOps.h"

namespace lamfork::lam {

enum class Ownership : uint8_t {
  /// Null or static, so never counted.
  Static,
  /// Kept alive by the caller or by a global, for the whole function.
  Borrowed,
  /// Comes with a count of its own.
  Owned,
  /// Comes without a count, and gets one at once.
  Retained,
  /// Loaded from a counted object. It needs a count only once that has died.
  Derived,
};

/// The ownership of every reference in a flattened module.
class OwnershipAnalysis {
public:
  explicit OwnershipAnalysis(mlir::ModuleOp module);

  Ownership get(mlir::Value reference) const { return kinds.lookup(reference); }

  /// Whether the function has to release or hand on the value.
  bool isCounted(mlir::Value value) const {
    return get(value) >= Ownership::Owned;
  }

  /// Whether the function would lose nothing by borrowing the reference.
  bool isOnlyRead(mlir::Value reference) const {
    return demands.lookup(reference) == Demand::None;
  }

  /// Whether a use of a reference takes over one count.
  bool consumes(mlir::OpOperand &use) const;

  /// The object that a derived reference was loaded from; null for others.
  mlir::Value getParent(mlir::Value reference) const;

  /// The number of a reference's ancestors.
  unsigned getDepth(mlir::Value reference) const;

private:
  /// Why a function would rather own a reference than borrow it.
  enum class Demand : uint8_t { None, Keep, Update };

  void findEntries(llvm::ArrayRef<mlir::func::FuncOp> functions);
  void findDemands(mlir::func::FuncOp function);
  void findDemand(mlir::OpOperand &use);
  void demand(mlir::Value reference, Demand level);
  void propagateDemands();
  void classify(mlir::func::FuncOp function);
  Ownership classify(mlir::Value reference) const;
  /// The parameter or block argument that a use is passed to, if any.
  mlir::BlockArgument getReceiver(mlir::OpOperand &use) const;

  mlir::SymbolTable symbols;
  llvm::DenseMap<mlir::Value, Demand> demands;
  /// The references that a parameter, block argument or part is made from.
  llvm::DenseMap<mlir::Value, llvm::SmallVector<mlir::Value, 2>> sources;
  /// The same, for sources that need to be owned only for an update's sake.
  llvm::DenseMap<mlir::Value, llvm::SmallVector<mlir::Value, 2>> updateSources;
  /// For each signature of closures, one parameter that stands for them all.
  llvm::DenseMap<mlir::Type, mlir::Value> closures;
  /// The closure parameters of the entries that do not consume them.
  llvm::DenseSet<mlir::Value> lentClosures;
  llvm::DenseSet<mlir::Operation *> communicators;
  llvm::SmallVector<mlir::Value> worklist;
  llvm::DenseMap<mlir::Value, Ownership> kinds;
};

} // namespace lamfork::lam

#endif // LAMFORK_DIALECT_LAM_ANALYSIS_OWNERSHIP_H
