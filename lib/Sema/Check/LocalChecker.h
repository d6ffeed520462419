// The layer of the checker for patterns and local code.

#ifndef LAMFORK_LIB_SEMA_CHECK_LOCALCHECKER_H
#define LAMFORK_LIB_SEMA_CHECK_LOCALCHECKER_H

#include "Check/TeamChecker.h"

namespace lamfork::sema {

class LocalChecker : public TeamChecker {
public:
  using TeamChecker::TeamChecker;

protected:
  //===--------------------------------------------------------------------===//
  // CheckPattern.cpp
  //===--------------------------------------------------------------------===//

  /// Declares the variables in `scope`, where each must be new.
  const Pattern *checkPattern(const syntax::Pattern *pattern, const Type *type,
                              const ScopeGuard &scope);
  const Pattern *checkTuplePattern(const syntax::Pattern *pattern,
                                   const Type *type, const ScopeGuard &scope);
  const Pattern *checkConstructPattern(const syntax::Pattern *pattern,
                                       const Type *type,
                                       const ScopeGuard &scope);
  const Pattern *skipPattern(const syntax::Pattern *pattern,
                             const ScopeGuard &scope);
  /// The pattern of a `let` or `var`, whose names stay to the end of the block.
  const Pattern *checkLetPattern(const syntax::LetExpr *let, const Type *type);
  void checkArmsCover(ArrayRef<const Pattern *> patterns, const Type *type,
                      const syntax::MatchExpr *match);

  //===--------------------------------------------------------------------===//
  // CheckLocal.cpp
  //===--------------------------------------------------------------------===//

  const Expr *check(const syntax::Expr *expr, Expectation expected = {});
  const Expr *check(const syntax::Expr *expr, const Type *required) {
    return check(expr, Expectation::require(required));
  }
  void coerce(const Expr *expr, const Type *type);
  const Expr *infer(const syntax::Expr *expr, Expectation expected);
  const Expr *makeError(SourceRange range);
  const Expr *checkLiteral(const syntax::Expr *expr);
  const Expr *checkName(const syntax::NameExpr *expr, Expectation expected);
  const Expr *checkVariable(const Variable *variable, SourceRange range);
  const Expr *checkLocationValue(const Binder *name, SourceRange range);
  const Expr *checkTuple(const syntax::TupleExpr *expr, Expectation expected);
  const Expr *checkArray(const syntax::ArrayExpr *expr, Expectation expected);
  const Expr *checkField(const syntax::FieldExpr *expr);
  const Expr *checkIndex(const syntax::IndexExpr *expr);
  const Expr *checkUnary(const syntax::UnaryExpr *expr);
  const Expr *checkBinary(const syntax::BinaryExpr *expr, Expectation expected);
  /// The type of arithmetic `op` on the two operands.
  const Type *checkOperands(BinaryOp op, SourceRange operatorRange,
                            const Expr *left, const Expr *right);
  void checkConstant(Constant &constant);
  const Expr *useConstant(Constant &constant, SourceRange range);

  //===--------------------------------------------------------------------===//
  // CheckLocalCall.cpp
  //===--------------------------------------------------------------------===//

  using Arguments = ArrayRef<syntax::CallExpr::Argument>;

  /// A call whose first argument may be checked already.
  struct CallSite {
    SourceRange range;
    SourceRange callee;
    Arguments args;
    Expectation expected;
    const Expr *first = nullptr;
  };

  const Expr *checkCall(const syntax::CallExpr *expr, Expectation expected);
  const Expr *skipCall(const CallSite &site);
  bool checkArity(SourceRange call, SourceRange callee, size_t given,
                  size_t wanted, const Decl *decl);
  bool checkLabels(const CallSite &site, const Variant *structure);
  /// Checks the arguments, and returns them with the generic arguments.
  std::pair<ArrayRef<const Expr *>, SmallVector<GenericArg>>
  checkArguments(const CallSite &site, ArrayRef<const Binder *> generics,
                 const FunctionType *type, GenericSolver &solver,
                 bool diverges = false);
  const Expr *makeFunction(const FunctionDecl *decl, SourceRange range,
                           ArrayRef<GenericArg> args);
  const Expr *makeCall(const CallSite &site, const Expr *callee,
                       ArrayRef<const Expr *> args);
  const Expr *callFunction(const CallSite &site, const FunctionDecl *decl,
                           ArrayRef<GenericArg> written = {});
  const Expr *callValue(const CallSite &site, const Expr *callee);
  const Expr *callBuiltin(CallSite site, const Builtin *builtin);
  const Expr *construct(const CallSite &site, const Variant *variant);
  const FunctionType *getConstructorType(const Variant *variant);
  /// The function that `builtin` stands for when its first argument is a
  /// `first`, and any generic arguments that this fixes.
  std::pair<const FunctionDecl *, SmallVector<GenericArg>>
  resolveBuiltin(const Builtin *builtin, const Type *first, SourceRange range);
  const Expr *checkFunctionValue(const FunctionDecl *decl, SourceRange range,
                                 Expectation expected);
  const Expr *checkBuiltinValue(const Builtin *builtin, SourceRange range,
                                Expectation expected);
  const Expr *checkConstructorValue(const Variant *variant, SourceRange range,
                                    Expectation expected);
  void checkIoAllowed(SourceRange call, SourceRange callee);

  //===--------------------------------------------------------------------===//
  // CheckLocalControl.cpp
  //===--------------------------------------------------------------------===//

  bool neverYields(const syntax::Expr *expr);
  const Expr *checkBlock(const syntax::BlockExpr *expr, Expectation expected);
  /// Checks one of several branches or elements, and joins its type.
  const Expr *checkAlternative(const syntax::Expr *expr, Expectation expected,
                               const Type *&joined);
  const Expr *checkIf(const syntax::IfExpr *expr, Expectation expected);
  const Expr *checkMatch(const syntax::MatchExpr *expr, Expectation expected);
  const Type *getLambdaParamType(const syntax::LambdaExpr::Param &param,
                                 const Type *hint);
  const Expr *checkLambda(const syntax::LambdaExpr *expr, Expectation expected);
  const Expr *checkReturn(const syntax::ReturnExpr *expr);
  const Expr *checkLet(const syntax::LetExpr *expr);
  const Expr *checkAssign(const syntax::AssignExpr *expr);
  const Expr *checkWhile(const syntax::WhileExpr *expr);
  const Expr *checkFor(const syntax::ForExpr *expr);
  const Type *getElementType(const Type *array, SourceRange range);
  /// The type of an `if` without `else`.
  const Type *checkMissingElse(const syntax::IfExpr *expr,
                               Expectation expected);
  /// The type of a block without a result.
  const Type *checkMissingResult(const syntax::BlockExpr *expr,
                                 Expectation expected);

  unsigned lambdaCount = 0;
  llvm::DenseMap<std::pair<const TypeDecl *, StringRef>, unsigned> fieldIndices;
};

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_LOCALCHECKER_H
