// Projects one choreography for one role set. The rules are spread over the
// Project*.cpp files, by the kind of op.

#ifndef LAMFORK_LIB_CONVERSION_CHORTONET_PROJECTOR_H
#define LAMFORK_LIB_CONVERSION_CHORTONET_PROJECTOR_H

#include "Projection.h"
#include "Viewpoint.h"
#include "mlir/Dialect/SCF/IR/SCF.h"

namespace lamfork::epp {

class Projector {
public:
  Projector(Projection &projection, Instance &instance);

  /// Fills in the instance's function, or reports obstacles.
  void projectInstance();

private:
  /// The running location's share of each of some choreographic values, or null
  /// where it has none. Missing ones at the end are null.
  using Shares = llvm::SmallVector<mlir::Value>;
  using Emit = llvm::function_ref<Shares()>;

  // Projector.cpp
  Shares projectOp(mlir::Operation *op);
  /// Emits the ops in place, and gives the shares of what the block yields.
  Shares projectBlock(mlir::Block &block);
  void report(mlir::Operation *op, Obstacle::Cause cause);

  bool mayHold(mlir::Type type) const;
  mlir::Value getShare(mlir::Value value) const;
  mlir::Value getShareOrAbsent(mlir::Value value);
  void setShares(mlir::ValueRange values, llvm::ArrayRef<mlir::Value> to);
  mlir::Value orAbsent(mlir::Location loc, mlir::Value share, mlir::Type type);

  /// An op of the output has results only for the types that may be held.
  class Layout {
  public:
    Layout(const Projector &projector, mlir::TypeRange types);
    Shares pack(mlir::OpBuilder &builder, mlir::Location loc,
                const Shares &shares) const;
    Shares unpack(mlir::ValueRange packed) const;

    llvm::SmallVector<mlir::Type> types;

  private:
    llvm::SmallVector<unsigned> positions;
  };

  /// Makes `region` one block that runs `emit` and yields its shares.
  void fillArm(mlir::Location loc, mlir::Region &region, const Layout &layout,
               Emit emit);
  Shares emitIf(mlir::Location loc, mlir::Value condition,
                mlir::TypeRange types, Emit emitThen, Emit emitElse);
  /// Like `emitIf`, on whether the running location is in `set`.
  Shares ifIn(
      mlir::Location loc, chor::SetAttr set, mlir::TypeRange types,
      Emit emitThen, Emit emitElse = [] { return Shares(); });
  /// Runs `emit` once with an undecided role assumed, and once without.
  Shares decide(mlir::Location loc, mlir::StringAttr role,
                mlir::TypeRange types, Emit emit);
  Shares decideAndProject(mlir::StringAttr role, mlir::Operation *op);

  // ProjectValues.cpp
  Shares project(chor::LocalOp op);
  Shares project(chor::NameOp op);
  Shares project(chor::NarrowOp op);
  Shares project(chor::PackOp op);
  Shares project(chor::UnpackOp op);
  Shares project(chor::VariantOp op);
  Shares project(chor::TagOp op);
  Shares project(chor::PayloadOp op);
  Shares project(chor::UnreachableOp) { return {}; }
  Shares project(chor::YieldOp) { llvm_unreachable("its block projects it"); }
  mlir::Value forget(mlir::Location loc, mlir::Value share, mlir::Type from,
                     mlir::Type to);
  mlir::Value getName(mlir::Operation *user, mlir::StringAttr name);

  // ProjectMessages.cpp
  Shares project(chor::SendOp op);
  Shares project(chor::JoinedSendOp op);
  Shares project(chor::InheritOp op);
  Shares project(chor::SelectOp op);
  /// Sends the operands of `op` as one message: a tuple, if there are several.
  Shares projectSend(mlir::Operation *op, mlir::StringAttr sender,
                     chor::SetAttr recipients);
  /// The recipients that are not known to be the sender.
  llvm::SmallVector<mlir::Value> getPeers(mlir::Operation *user,
                                          mlir::StringAttr sender,
                                          chor::SetAttr recipients);

  // ProjectBranches.cpp
  Shares project(chor::IfOp op);
  Shares project(chor::SwitchOp op);
  Shares project(chor::WhileOp op);
  Shares projectBranch(mlir::Operation *op, mlir::Value condition,
                       Emit asHolder, Emit asBystander);
  Shares mergeBranch(mlir::Operation *op);
  Shares runLoop(chor::WhileOp op);
  Shares skipLoop(chor::WhileOp op);
  Shares resolve(mlir::Operation *op, const Disagreement &disagreement);
  mlir::OwningOpRef<mlir::scf::ExecuteRegionOp>
  emitAside(mlir::Location loc, const Layout &layout, Emit emit);

  // ProjectBinders.cpp
  Shares project(chor::BindOp op);
  Shares project(chor::ForkOp op);
  Shares projectBothWays(chor::ForkOp op);
  mlir::Value startThread(chor::ForkOp op);
  bool isWorthCopying(chor::ForkOp op) const;

  // ProjectGroups.cpp
  Shares project(chor::RanksOp op);
  Shares project(chor::GatherOp op);
  Shares project(chor::ScatterOp op);
  Shares project(chor::ExchangeOp op);
  Shares project(chor::ShiftOp op);
  Shares project(chor::RotateOp op);
  Shares project(chor::AllReduceOp op);
  Shares project(chor::SetAtOp op);
  Shares projectShift(mlir::Operation *op, mlir::Value value,
                      mlir::Value distance, bool isCyclic);
  Shares ifActor(mlir::Operation *op, Emit emit);
  /// A set as a value.
  mlir::Value getMembers(mlir::Operation *user, chor::SetAttr set);
  mlir::Value getHolders(mlir::Operation *user, mlir::Value value);

  // ProjectCalls.cpp
  Shares project(chor::CallOp op);
  Shares project(chor::ApplyOp op);
  Shares project(chor::LambdaOp op);
  Shares projectGenericBody(chor::LambdaOp op, mlir::ValueRange names);
  Shares projectForMembers(chor::LambdaOp op);
  mlir::Value getArgument(mlir::Operation *user, chor::GenericAttr generic,
                          mlir::Attribute argument);

  Projection &projection;
  Instance &instance;
  mlir::OpBuilder builder;
  Viewpoint view;
  llvm::DenseMap<mlir::Value, mlir::Value> shares;
  /// The running location's name.
  mlir::Value self;
  /// The forks in scope whose threads may be the running location.
  Forks fusions;
  /// How many more ops may be projected.
  int64_t fuel = 0;
  /// The binds that decide their role at once, for their whole region.
  llvm::SmallPtrSet<mlir::Operation *, 8> decidedBinds;
  /// Whether this is the copy of a region in which its fork is real.
  bool isRealCopy = false;
};

} // namespace lamfork::epp

#endif // LAMFORK_LIB_CONVERSION_CHORTONET_PROJECTOR_H
