// One attempt to project a module: each pair of a choreography and a role set
// is projected once, on demand.

#ifndef LAMFORK_LIB_CONVERSION_CHORTONET_PROJECTION_H
#define LAMFORK_LIB_CONVERSION_CHORTONET_PROJECTION_H

#include "Merge.h"
#include "lamfork/Dialect/Chor/Analysis/OutsideOwners.h"
#include "lamfork/Dialect/Chor/IR/ChorOps.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"

#include <deque>

namespace lamfork::epp {

using Forks = llvm::SmallVector<chor::ForkOp>;

/// A choreography as the location with the given roles runs it. The function
/// takes the names that are not its own, and then the inputs that it holds.
struct Instance {
  /// What first needed an instance. It is empty for a root.
  struct Origin {
    mlir::Operation *call;
    const Instance *caller;
    /// The nearest fused forks on the way to the call.
    Forks fusions;
  };

  chor::FuncOp choreography;
  chor::SetAttr roles;
  Origin origin;
  mlir::OwningOpRef<mlir::func::FuncOp> function;

  bool takes(chor::GenericAttr generic) const;
  bool takes(mlir::Type input) const;
};

/// Why an op has no projection.
struct Obstacle {
  struct UnknownChoice {
    Disagreement disagreement;
    /// Those who hold the condition, and one of them who could tell, if any.
    chor::SetAttr holders;
    mlir::StringAttr informer;
    /// The role by which the location could be told, if any.
    mlir::StringAttr listener;
  };
  struct UnknownName {
    mlir::StringAttr name;
  };
  struct TooManyCombinations {};
  using Cause = std::variant<UnknownChoice, UnknownName, TooManyCombinations>;

  mlir::Operation *op;
  Cause cause;
  const Instance *instance;
  /// The roles of the location at `op`.
  llvm::SmallVector<mlir::StringAttr> roles;
  /// The fused forks without which there might be no obstacle.
  Forks fusions;
};

class Projection {
public:
  Projection(mlir::ModuleOp module, llvm::DenseSet<mlir::Operation *> fused);

  /// Null if there are too many instances.
  Instance *request(chor::FuncOp choreography, chor::SetAttr roles,
                    Instance::Origin origin = {});
  /// Requests an instance for each single name in the team, and for outsiders.
  void requestEachName(chor::FuncOp choreography);
  /// Requests the instance that a call from local code runs.
  Instance &request(chor::RunOp call);
  /// Projects all that was requested, and all that it calls.
  void run();

  /// Creates the function that runs the declared location of a given number.
  mlir::OwningOpRef<mlir::func::FuncOp> createEntry(chor::FuncOp main);

  chor::FuncOp lookup(mlir::FlatSymbolRefAttr callee) const {
    return symbols.lookup<chor::FuncOp>(callee.getAttr());
  }
  bool isFused(chor::ForkOp fork) const { return fused.contains(fork); }

  const llvm::SmallVector<mlir::StringAttr> locations;
  const chor::OutsideOwners outsideOwners;
  std::deque<Instance> instances;
  llvm::SmallVector<Obstacle, 0> obstacles;

private:
  mlir::StringAttr makeSymbol(chor::FuncOp choreography, chor::SetAttr roles);

  mlir::SymbolTable symbols;
  llvm::DenseSet<mlir::Operation *> fused;
  llvm::DenseMap<std::pair<mlir::Operation *, chor::SetAttr>, Instance *> known;
  llvm::DenseSet<mlir::StringAttr> takenSymbols;
  size_t projectedCount = 0;
  size_t combinationCount = 0;
};

} // namespace lamfork::epp

#endif // LAMFORK_LIB_CONVERSION_CHORTONET_PROJECTION_H
