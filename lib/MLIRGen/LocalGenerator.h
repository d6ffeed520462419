// Generates the SSA form of local expressions and patterns.

#ifndef LAMFORK_MLIRGEN_LOCALGENERATOR_H
#define LAMFORK_MLIRGEN_LOCALGENERATOR_H

#include "ModuleGenerator.h"

#include "lamfork/Sema/Places.h"

namespace lamfork::mlirgen {

/// The generator of one function, constant or local computation. What it emits
/// depends on the names of variables only in its locations.
class LocalGenerator {
public:
  /// It emits at the insertion point of `builder`.
  LocalGenerator(ModuleGenerator &module, mlir::OpBuilder &builder)
      : module(module), builder(builder) {}

  /// Gives a value, of the local type, to a variable that is bound outside.
  void bind(const sema::Variable *variable, mlir::Value value) {
    values[variable] = value;
  }
  /// Likewise for a name other than a declared location.
  void bind(const sema::Binder *name, mlir::Value value) {
    names[name] = value;
  }
  mlir::Value lookup(const sema::Variable *variable) const {
    return values.at(variable);
  }

  /// Fills the rest of a region, from the insertion point at the end of its
  /// only block. `terminate` ends each block that yields the result, which may
  /// be none. It leaves the insertion point as it found it.
  using Terminator = llvm::function_ref<void(mlir::Location, mlir::Value)>;
  void emitBody(const sema::Expr *body, Terminator terminate);

  /// Like emitBody, for the position as an i64 of the first of `patterns` that
  /// `value` matches. The last is not tested, as they cover every value.
  void emitFirstMatch(ArrayRef<const sema::Pattern *> patterns,
                      mlir::Value value, Terminator terminate);

  /// Binds the variables of a pattern that `value` is known to match, for
  /// `lookup`. It adds no block. Holders in the pattern's types are ignored.
  void bindPattern(const sema::Pattern *pattern, mlir::Value value);

  /// The value of a literal or of a constant. It adds no block.
  mlir::Value emitLiteral(const sema::Expr *literal);

private:
  /// A block where paths meet. Its arguments are what the paths yield, and then
  /// the variables that they may have assigned.
  struct Join {
    mlir::Block *block;
    SmallVector<const sema::Variable *> variables;
  };

  struct Loop {
    const Join *next;
    const Join *exit;
  };

  // Expressions.cpp
  mlir::Location locate(const sema::Expr *expr) {
    return module.getLocation(expr->range);
  }
  mlir::Type typeOf(const sema::Expr *expr) {
    return module.convertType(expr->type);
  }
  /// Null stands for a unit that may not be needed, here and in the methods
  /// for single forms.
  mlir::Value emitLazily(const sema::Expr *expr);
  mlir::Value emit(const sema::Expr *expr);
  SmallVector<mlir::Value> emit(ArrayRef<const sema::Expr *> exprs);
  mlir::Value emitUnit(mlir::Location loc);
  mlir::Value emitInt(mlir::Location loc, int64_t value);
  mlir::Value emitString(mlir::Location loc, StringRef text);
  mlir::Value emitName(const sema::NameExpr *expr);
  mlir::Value emitInterpolation(const sema::InterpolationExpr *expr);
  mlir::Value emitConstruct(const sema::ConstructExpr *expr);
  mlir::Value emitBinary(const sema::BinaryExpr *expr);

  // Calls.cpp
  mlir::Value emitCall(const sema::CallExpr *expr);
  mlir::Value emitDirectCall(mlir::Location loc,
                             const sema::FunctionExpr *callee,
                             mlir::ValueRange args);
  SmallVector<mlir::Value> emitPieces(const sema::Expr *suffix);
  mlir::Value append(mlir::Location loc, const sema::FunctionExpr *concat,
                     mlir::Value prefix, const sema::Expr *suffix,
                     mlir::ValueRange pieces);
  mlir::Value emitFunctionValue(const sema::FunctionExpr *expr);
  mlir::Value emitLambda(const sema::LambdaExpr *expr);

  // Intrinsics.cpp
  mlir::Value emitIntrinsic(mlir::Location loc, StringRef name, mlir::Type type,
                            mlir::ValueRange args);

  // Assignments.cpp
  using ComputePart = llvm::function_ref<mlir::Value(mlir::Value)>;
  void emitAssign(const sema::AssignExpr *expr);
  SmallVector<mlir::Value> emitIndices(ArrayRef<const sema::Expr *> steps);
  mlir::Value emitMove(const sema::Expr *place);
  mlir::Value emitStep(const sema::Expr *step, mlir::Value whole,
                       mlir::Value index);
  mlir::Value callOnMap(const sema::IndexExpr *entry, StringRef function,
                        mlir::ValueRange args);
  mlir::Value updateStep(const sema::Expr *step, mlir::Value whole,
                         mlir::Value index, bool takesPart,
                         ComputePart computePart);
  mlir::Value updatePart(mlir::Value whole, ArrayRef<const sema::Expr *> steps,
                         ArrayRef<mlir::Value> indices, bool readsPart,
                         ComputePart computePart);

  // ControlFlow.cpp
  ArrayRef<const sema::Variable *> getAssigned(const sema::Expr *expr);
  mlir::Block *makeBlock();
  void enter(mlir::Block *block);
  Join makeJoin(const sema::Expr *construct, mlir::TypeRange yields);
  void jump(mlir::Location loc, const Join &join, mlir::ValueRange yields);
  mlir::ValueRange enter(const Join &join);
  SmallVector<mlir::Value> save(const Join &join);
  void restore(const Join &join, mlir::ValueRange saved);
  void continueIf(mlir::Value condition, mlir::Block *otherwise);
  Join makeResultJoin(const sema::Expr *construct);
  void emitArm(const sema::Expr *arm, const Join &join, mlir::Location loc);
  mlir::Value enterResult(const Join &join);
  void emitLoopBody(const sema::Expr *body, Loop targets);
  mlir::Value emitBlock(const sema::BlockExpr *expr);
  mlir::Value emitIf(const sema::IfExpr *expr);
  mlir::Value emitShortCircuit(const sema::BinaryExpr *expr);
  void emitWhile(const sema::WhileExpr *expr);
  void emitFor(const sema::ForExpr *expr);
  mlir::Value emitJump(const sema::Expr *expr);

  // Patterns.cpp
  static void nameValue(mlir::Value value, const sema::Variable *variable);
  void matchPattern(const sema::Pattern *pattern, mlir::Value value,
                    mlir::Block *otherwise);
  void emitCases(ArrayRef<const sema::Pattern *> patterns, mlir::Value value,
                 llvm::function_ref<void(size_t)> emitCase);
  mlir::Value emitMatch(const sema::MatchExpr *expr);

  ModuleGenerator &module;
  mlir::OpBuilder &builder;
  llvm::DenseMap<const sema::Variable *, mlir::Value> values;
  llvm::DenseMap<const sema::Binder *, mlir::Value> names;
  /// The variables that each compound expression assigns.
  llvm::DenseMap<const sema::Expr *, std::vector<const sema::Variable *>>
      assigned;
  /// The reads of a place whose value is moved out while it is assigned.
  llvm::DenseMap<const sema::Expr *, mlir::Value> takenReads;
  sema::MapMoves mapMoves;
  /// How to leave the nearest function or lambda, and the nearest loop.
  Terminator emitReturn;
  Loop loop = {};
};

} // namespace lamfork::mlirgen

#endif // LAMFORK_MLIRGEN_LOCALGENERATOR_H
