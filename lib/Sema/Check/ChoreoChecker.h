// The layer of the checker for choreographies.

#ifndef LAMFORK_LIB_SEMA_CHECK_CHOREOCHECKER_H
#define LAMFORK_LIB_SEMA_CHECK_CHOREOCHECKER_H

#include "Check/LocalChecker.h"

namespace lamfork::sema {

class ChoreoChecker : public LocalChecker {
public:
  using LocalChecker::LocalChecker;

protected:
  //===--------------------------------------------------------------------===//
  // CheckChoreo.cpp
  //===--------------------------------------------------------------------===//

  const ChoreoExpr *checkChoreo(const syntax::Expr *expr,
                                Expectation expected = {});
  const ChoreoExpr *inferChoreo(const syntax::Expr *expr, Expectation expected);
  const ChoreoExpr *makeChoreoError(SourceRange range);
  /// Takes `expr` at `type`, or reports why it cannot.
  const ChoreoExpr *narrow(const ChoreoExpr *expr, const Type *type);
  const ChoreoExpr *makeNarrow(const ChoreoExpr *expr, const Type *type);
  void reportNotHeld(const ChoreoExpr *expr, const Type *type);
  /// Checks an operand that must be a `T@S`. The type is null if it is not.
  std::pair<const ChoreoExpr *, const LocatedType *>
  checkLocated(const syntax::Expr *expr, const Type *hint = nullptr);
  const ChoreoExpr *makeLiteral(const Expr *value);
  const ChoreoExpr *checkNegativeLiteral(const syntax::UnaryExpr *expr);
  const ChoreoExpr *checkChoreoName(const syntax::NameExpr *expr,
                                    Expectation expected);
  const ChoreoExpr *checkChoreoTuple(const syntax::TupleExpr *expr,
                                     Expectation expected);
  const ChoreoExpr *checkCompute(SourceRange range, const syntax::Set &where,
                                 const syntax::Expr *body,
                                 Expectation expected);
  const ChoreoExpr *checkChoreoLet(const syntax::LetExpr *expr);
  const ChoreoExpr *checkChoreoAssign(const syntax::AssignExpr *expr);
  /// The bare literal that made the value of `expr` a `T@all`, if one did.
  SourceRange findBareLiteral(const ChoreoExpr *expr);
  void explainBareLiteral(Diagnostic &error, SourceRange literal,
                          LocationSet better);

  //===--------------------------------------------------------------------===//
  // CheckChoreoCall.cpp
  //===--------------------------------------------------------------------===//

  /// `f`, `f[args]`, `f(values)` or `f[args](values)`.
  struct Application {
    SourceRange range;
    const syntax::Expr *callee;
    ArrayRef<const syntax::Type *> generics;
    std::optional<Arguments> values;
    Expectation expected;
  };
  struct Applied {
    SmallVector<GenericArg> generics;
    ArrayRef<const ChoreoExpr *> values;
    /// The callee's type with the generic arguments put in.
    const ChoreoType *type;
  };

  const ChoreoExpr *checkApplication(const syntax::Expr *expr,
                                     Expectation expected);
  const ChoreoExpr *skipApplication(const Application &application);
  std::optional<Applied> apply(const Application &application,
                               const ChoreoType *type, const Decl *decl);
  bool settleInferred(const Application &application,
                      ArrayRef<const Binder *> generics,
                      llvm::MutableArrayRef<GenericArg> args);
  const ChoreoExpr *constructChoreo(Application application,
                                    const Variant *variant);
  const ChoreoExpr *callChoreo(const Application &application,
                               const ChoreoExpr *callee);
  const ChoreoExpr *checkItemValue(const ChoreoDecl *decl, SourceRange range);

  //===--------------------------------------------------------------------===//
  // CheckChoreoScope.cpp
  //===--------------------------------------------------------------------===//

  /// Fills in all but the body, given the generics.
  void resolveChoreoSignature(const syntax::Signature &signature,
                              ChoreoDecl *decl);
  /// The caller pushes the frame, and declares the generics and parameters.
  void checkChoreoBody(const syntax::Signature &signature,
                       const syntax::Expr *body, ChoreoDecl *decl);
  const ChoreoExpr *checkClosure(const syntax::ClosureExpr *expr);
  const ChoreoExpr *checkNamedClosure(const syntax::ClosureExpr *expr);
  const ChoreoExpr *checkChoreoBlock(const syntax::BlockExpr *expr,
                                     Expectation expected);
  /// The type of `result` without the names whose ids are `firstId` or more.
  const Type *dropNames(const ChoreoExpr *result, unsigned firstId);
  const ChoreoExpr *checkFork(const syntax::ForkExpr *expr);
  const ChoreoExpr *checkLetName(const syntax::LetNameExpr *expr);

  //===--------------------------------------------------------------------===//
  // CheckChoreoBranch.cpp
  //===--------------------------------------------------------------------===//

  /// Where the logs of the item stood when a branch was opened.
  struct BranchStart {
    size_t steps;
    size_t assigned;
    unsigned firstVariable;
    unsigned firstBinder;
  };

  BranchStart openBranch();
  void closeBranch(BranchChoreo *branch, const syntax::BranchHead &head,
                   const ChoreoExpr *condition, const BranchStart &start);
  LocationSet findInvolved(const BranchChoreo *branch, LocationSet steps);
  /// Narrows the branches to one type, and returns it.
  const Type *joinBranches(ArrayRef<const ChoreoExpr **> branches,
                           Expectation expected);
  /// Checks a located operand against a local type.
  const ChoreoExpr *checkLocatedAs(const syntax::Expr *expr, const Type *local);
  const ChoreoExpr *checkChoreoIf(const syntax::IfExpr *expr,
                                  Expectation expected);
  const ChoreoExpr *checkChoreoMatch(const syntax::MatchExpr *expr,
                                     Expectation expected);
  bool checkChoreoEnumPattern(const syntax::Pattern *pattern);
  const ChoreoExpr *checkChoreoWhile(const syntax::WhileExpr *expr);
  const Type *checkLoopSource(const syntax::ForExpr *expr, ForChoreo *loop);
  const ChoreoExpr *checkChoreoFor(const syntax::ForExpr *expr);

  //===--------------------------------------------------------------------===//
  // CheckSend.cpp
  //===--------------------------------------------------------------------===//

  /// The location that sends `value`. `insertFrom` is where a `from` would go.
  const Binder *resolveSender(const ChoreoExpr *value, LocationSet holders,
                              syntax::Name from, SourceRange keyword,
                              SourceRange insertFrom);
  const ChoreoExpr *checkSend(const syntax::SendExpr *expr,
                              Expectation expected);
  const ChoreoExpr *checkSelect(const syntax::SelectExpr *expr);

  unsigned choreoCount = 0;
  /// The literals that alone gave variables a type at `all`.
  llvm::DenseMap<const Variable *, SourceRange> bareLiterals;
};

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CHOREOCHECKER_H
