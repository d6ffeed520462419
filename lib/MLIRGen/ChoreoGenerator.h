// Generates the `chor` ops of one choreography item.

#ifndef LAMFORK_MLIRGEN_CHOREOGENERATOR_H
#define LAMFORK_MLIRGEN_CHOREOGENERATOR_H

#include "ChoreoTypes.h"
#include "LocalGenerator.h"
#include "lamfork/Dialect/Chor/IR/ChorOps.h"
#include "lamfork/Dialect/Chor/IR/SourceNotes.h"

namespace lamfork::mlirgen {

class ChoreoGenerator {
public:
  ChoreoGenerator(ModuleGenerator &module, ChoreoTypes &types)
      : module(module), types(types),
        builder(mlir::OpBuilder::atBlockEnd(module.getModule().getBody())) {}

  void emitItem(const sema::ChoreoDecl *decl);

private:
  using Variables = ArrayRef<const sema::Variable *>;
  using Values = SmallVector<mlir::Value>;
  /// Gives the result of a computation from its inputs, in one block.
  using Derivation = llvm::function_ref<mlir::Value(mlir::ValueRange)>;

  // ChoreoExpressions.cpp
  mlir::Location locate(const sema::ChoreoExpr *expr) {
    return module.getLocation(expr->range);
  }
  mlir::Location locateKeyword(const sema::BranchChoreo *branch);
  mlir::Location locateCompute(const sema::ComputeChoreo *expr);
  mlir::Location locateEnd(const sema::ChoreoExpr *expr);
  /// Null for a statement.
  mlir::Value emit(const sema::ChoreoExpr *expr);
  Values emit(ArrayRef<const sema::ChoreoExpr *> exprs);
  mlir::Value emitUnit(mlir::Location loc);
  mlir::Value narrow(mlir::Location loc, mlir::Value value, mlir::Type type);
  mlir::Value emitCompute(const sema::ComputeChoreo *expr);
  chor::LocalOp startLocal(mlir::Location loc, chor::AtType type,
                           mlir::ValueRange inputs);
  mlir::Value derive(mlir::Location loc, chor::AtType type,
                     mlir::ValueRange inputs, Derivation derivation);
  void bindPattern(const sema::Pattern *pattern, mlir::Value value);

  // ChoreoCalls.cpp
  void emitBody(const sema::ChoreoDecl *decl, chor::FnType type,
                mlir::Region &region, const sema::Variable *self = nullptr);
  mlir::Value emitClosure(const sema::ClosureChoreo *expr);
  mlir::Value emitCallee(const sema::ChoreoExpr *callee);
  mlir::Value createCall(mlir::Location loc, const sema::ChoreoExpr *callee,
                         mlir::Value closure, mlir::ArrayAttr arguments,
                         mlir::ValueRange inputs, mlir::Type result);
  mlir::Value emitCall(const sema::CallChoreo *expr);
  mlir::Value emitAsValue(const sema::ChoreoExpr *expr);

  // ChoreoCollectives.cpp
  mlir::Value emitCollective(const sema::CollectiveChoreo *expr);
  mlir::Value emitShift(const sema::CollectiveChoreo *expr,
                        mlir::ValueRange operands);

  // ChoreoControlFlow.cpp
  void assign(const sema::Variable *variable, mlir::Value value);
  void assign(Variables variables, mlir::ValueRange to);
  Values read(Variables variables);
  mlir::Value emitBlock(const sema::BlockChoreo *block, size_t first);
  mlir::Value emitBinder(const sema::BlockChoreo *block, size_t index);
  void emitNotify(const sema::BranchChoreo *branch, unsigned arm);
  template <typename Op, typename... Args>
  mlir::Value emitBranch(const sema::BranchChoreo *branch,
                         ArrayRef<const sema::ChoreoExpr *> arms,
                         llvm::function_ref<void(unsigned)> enterArm,
                         Args... args);
  mlir::Value emitIf(const sema::IfChoreo *expr);
  mlir::Value emitMatch(const sema::MatchChoreo *expr);
  mlir::Value emitArmNumber(const sema::MatchChoreo *expr,
                            mlir::Value scrutinee);

  // ChoreoLoops.cpp
  void emitLoop(const sema::BranchChoreo *loop, mlir::ValueRange counters,
                llvm::function_ref<mlir::Value(mlir::ValueRange)> emitCondition,
                llvm::function_ref<Values(mlir::ValueRange)> emitRound);
  mlir::Value shareCondition(const sema::BranchChoreo *loop,
                             mlir::Value condition);
  void emitWhile(const sema::WhileChoreo *expr);
  void emitFor(const sema::ForChoreo *expr);

  ModuleGenerator &module;
  ChoreoTypes &types;
  mlir::OpBuilder builder;
  llvm::DenseMap<const sema::Variable *, mlir::Value> values;
  /// Each variable when it is declared, and again whenever it is assigned.
  SmallVector<const sema::Variable *> writes;
  llvm::DenseMap<const sema::Variable *, size_t> firstWrite;
};

} // namespace lamfork::mlirgen

#endif // LAMFORK_MLIRGEN_CHOREOGENERATOR_H
