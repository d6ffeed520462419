// The type checker, which turns a syntax tree into a typed one. Each group of
// its methods is defined in the file that its heading names.
//
// What has an error gets the error type, which fits everywhere, so one mistake
// is reported once.

#ifndef LAMFORK_LIB_SEMA_CHECKER_H
#define LAMFORK_LIB_SEMA_CHECKER_H

#include "Dependencies.h"
#include "GenericSolver.h"
#include "Indexer.h"
#include "Presence.h"
#include "Scope.h"
#include "llvm/ADT/SetVector.h"

#include <deque>

namespace lamfork::sema {

/// What the context says about the type of an expression. A required type is
/// enforced; any other only guides inference.
struct Expectation {
  const Type *type = nullptr;
  bool isRequired = false;

  static Expectation require(const Type *type) { return {type, true}; }
  static Expectation hint(const Type *type) { return {type, false}; }
  /// The same strength for another type, such as a part of this one.
  Expectation with(const Type *part) const { return {part, isRequired}; }
};

class Checker {
public:
  Checker(const syntax::Module &module, Program &program,
          const SourceManager &sources, Diagnostics &diagnostics,
          SourceIndex *index);

  void run(const SourceFile &mainFile);

private:
  /// Each suggestion looks at every name, so later errors get none.
  static constexpr size_t maxSuggestions = 100;

  enum class Layer : uint8_t { Local, Choreo, Either };
  enum class Namespace : uint8_t { Values, Types };

  struct Namespaces {
    Scope values;
    Scope types;

    Scope &operator[](Namespace space) {
      return space == Namespace::Values ? values : types;
    }
  };

  /// Code that can capture variables, or that limits effects.
  struct Frame {
    enum class Kind : uint8_t { Function, Const, Lambda, Compute, Choreo };

    Kind kind;
    /// Variables with a lower index are outside of it.
    unsigned firstVariable = 0;
    llvm::SmallSetVector<const Variable *, 4> captures;
    llvm::SmallSetVector<const Binder *, 2> names;
    bool mayDoIo = false;
    bool doesIo = false;

    /// Of a function or a lambda: what `return` is checked against, and the
    /// join of the values seen if that is not required.
    Expectation result;
    const Type *returned = nullptr;

    /// Of a computation. `isAnywhere` is set if its set had an error.
    LocationSet where;
    bool isAnywhere = false;

    /// Of a choreography.
    const ChoreoDecl *decl = nullptr;
    const syntax::Signature *signature = nullptr;
    LocationSet reportedAbsent;
    /// Whether its signature has an error, so that its team is in doubt.
    bool isLost = false;
  };

  /// All that lasts while one item is being checked.
  struct ItemState {
    const syntax::Item *syntax;
    const Decl *decl;
    Namespaces locals;
    std::deque<Frame> frames;
    unsigned variableCount = 0;
    /// The places in the typed tree that hold a type with unknowns.
    std::vector<const Type **> unsettled;
    bool hasErrors = false;
    /// For messages: the `let` of each variable that is its whole pattern, and
    /// the threads and `let loc` names whose blocks have ended.
    llvm::DenseMap<const Variable *, SourceRange> letKeywords;
    llvm::DenseMap<StringRef, SourceRange> endedNames;

    Presence presence;
    /// Who took a step, and which variables were assigned, in the branches
    /// that are open.
    std::vector<LocationSet> steps;
    std::vector<const Variable *> assigned;
    /// The statement of the choreography before which a fix can add another.
    SourceRange statement;
    /// The local computation that is open, if any.
    Frame *computation = nullptr;
    /// The bare literal, if any, behind the variable that is being assigned.
    SourceRange assignedLiteral;
    llvm::DenseSet<std::pair<const Binder *, const Binder *>> reportedStrangers;
  };

  /// Makes an item the current one, and settles its types at the end.
  class ItemGuard {
  public:
    ItemGuard(Checker &checker, const syntax::Item *syntax, const Decl *decl);
    ~ItemGuard();

  private:
    Checker &checker;
    std::unique_ptr<ItemState> outer;
  };

  /// Drops the local names that are declared while it lives.
  class ScopeGuard {
  public:
    explicit ScopeGuard(Checker &checker);
    ~ScopeGuard();
    /// The position from which a name counts as declared twice.
    size_t getFirst(Namespace space) const {
      return space == Namespace::Values ? values : types;
    }
    /// Leaves the names to the enclosing scope.
    void keep() { isKept = true; }

  private:
    Namespaces &locals;
    size_t values;
    size_t types;
    bool isKept = false;
  };

  //===--------------------------------------------------------------------===//
  // Checker.cpp: errors, names, variables and nodes
  //===--------------------------------------------------------------------===//

  template <typename... Args>
  Diagnostic &report(Diag id, SourceRange range, Args &&...args) {
    return getSink(id).report(id, range, std::forward<Args>(args)...);
  }
  Diagnostics &getSink(Diag id);
  /// The type for a message.
  std::string show(const Type *type);
  Diagnostic &reportMismatch(SourceRange range, const Type *expected,
                             const Type *found);
  /// Reports that `found` is not `wanted`, such as "an array", unless it has an
  /// error.
  Diagnostic &reportShape(SourceRange range, StringRef wanted,
                          const Type *found);
  void reportDuplicate(syntax::Name name, SourceRange first);
  /// Says that `symbol` is not `wanted`. `id` takes the name and both nouns.
  Diagnostic &reportMisuse(Diag id, syntax::Name name, const Symbol &symbol,
                           StringRef wanted);
  void suggest(Diagnostic &error, syntax::Name name,
               const SpellChecker &spelling);

  std::optional<Symbol> find(Namespace space, StringRef name);
  /// Reports a name that is not found as an unknown `what`; it is then Broken.
  Symbol lookUp(Namespace space, syntax::Name name, StringRef what);
  void mention(syntax::Name name, const Symbol &symbol);
  /// Declares a local name, which must be new in `unique` if that is given.
  void declare(Namespace space, syntax::Name name, Symbol symbol,
               const ScopeGuard *unique = nullptr);
  void declare(const Binder *binder, const ScopeGuard *unique = nullptr);
  Variable *makeVariable(syntax::Name name, const Type *type);
  void declare(const Variable *variable, const ScopeGuard *unique = nullptr);
  void capture(const Variable *variable);
  /// The variable, if it is one that can be assigned here.
  const Variable *resolveAssigned(syntax::Name name, SourceRange assignment);
  Frame &pushFrame(Frame::Kind kind);

  template <typename Node>
  Node *make(SourceRange range, const Type *type) {
    Node *node = program.arena.make<Node>();
    node->range = range;
    setType(node->type, type, range);
    return node;
  }
  /// Stores `type` in a place of the typed tree, to be settled with its item.
  void setType(const Type *&slot, const Type *type, SourceRange range);
  /// `type`, or the error type if it is beyond the limit on size.
  const Type *limitSize(const Type *type, SourceRange range);
  /// Keeps the generic arguments of a use, for the tree and the whole program.
  const Use &recordUse(const Decl *used, SourceRange range,
                       ArrayRef<const Binder *> generics = {},
                       ArrayRef<GenericArg> args = {});
  /// The type of a variable with the value at `range`, in which the unknowns
  /// from `firstUnknown` on must be solved.
  const Type *fixType(const Type *type, unsigned firstUnknown,
                      size_t errorsBefore, syntax::Name name,
                      SourceRange range);
  /// The type of an operand that is taken apart, which must be known by now.
  const Type *requireKnown(const Type *type, SourceRange range);
  /// The expected type, if it is of class T.
  template <typename T>
  const T *getExpected(Expectation expected) {
    return expected.type ? dyn_cast<T>(unifier.resolve(expected.type))
                         : nullptr;
  }
  /// What is expected of each of the `size` elements of a tuple.
  SmallVector<Expectation> expectElements(Expectation expected, size_t size);
  /// Adds the type of one more branch or element to `joined`, which starts
  /// null.
  void joinInto(const Type *&joined, const Type *type, SourceRange range);

  //===--------------------------------------------------------------------===//
  // CheckItem.cpp
  //===--------------------------------------------------------------------===//

  /// An item, and its declaration if it has one.
  struct DeclaredItem {
    const syntax::Item *syntax;
    Symbol symbol;
    Decl *decl;
  };

  void declareBuiltins();
  bool declareGlobal(Namespace space, syntax::Name name, Symbol symbol);
  DeclaredItem declareItem(const syntax::Item *syntax);
  TypeDecl *declareData(const syntax::DataItem *syntax);
  void resolveHead(const DeclaredItem &declared);
  void resolveSignature(const DeclaredItem &declared);
  void resolveFields(const syntax::DataItem *syntax, const TypeDecl *decl);
  void resolveFunction(const syntax::FunctionItem *syntax, FunctionDecl *decl);
  void checkBody(const DeclaredItem &declared);
  void checkFunctionBody(const syntax::FunctionItem *syntax,
                         FunctionDecl *decl);
  void checkConstant(Constant &constant);
  const Expr *useConstant(Constant &constant, SourceRange range);
  void findMain(const SourceFile &mainFile);
  bool isMain(const syntax::Item *syntax) const;

  //===--------------------------------------------------------------------===//
  // ResolveType.cpp
  //===--------------------------------------------------------------------===//

  /// These give null or nothing after an error.
  const Binder *resolveSetMember(syntax::Name name);
  const Binder *resolveLocation(syntax::Name name, StringRef role);
  std::optional<LocationSet> resolveSet(const syntax::Set &set);
  std::optional<LocationSet> resolveFiniteSet(const syntax::Set &set,
                                              StringRef role);
  /// Declares the generics in `scope`.
  ArrayRef<const Binder *> resolveGenerics(ArrayRef<syntax::Generic> generics,
                                           Layer layer,
                                           const ScopeGuard &scope);
  const Type *resolveType(const syntax::Type *type, Layer layer);
  const Type *resolveAnyType(const syntax::Type *type, Layer layer);
  const Type *resolveNamedType(const syntax::NamedType *type);
  const Type *resolveAlias(Alias &alias, SourceRange use);
  const FunctionType *resolveFunctionType(const syntax::Signature &signature,
                                          bool isIo);
  /// The generics must be declared already.
  const ChoreoType *resolveChoreoType(const syntax::Signature &signature,
                                      ArrayRef<const Binder *> generics);
  bool requireFiniteTeam(const ChoreoType *type, SourceRange range);
  std::optional<GenericArg> resolveGenericArg(const syntax::Type *arg,
                                              const Binder *generic);
  std::optional<GenericArg> resolveSetArg(const syntax::Type *arg,
                                          const Binder *generic);
  /// Resolves the written arguments for the first of `generics`. Trailing types
  /// may be missing if `mayInfer`.
  std::optional<SmallVector<GenericArg>>
  resolveGenericArgs(StringRef owner, SourceRange use,
                     ArrayRef<const syntax::Type *> args,
                     ArrayRef<const Binder *> generics, bool mayInfer);
  /// Checks the argument of a `type@S` parameter against its `S`. `args` has
  /// all locations and sets.
  bool checkOwners(const Binder *generic, ArrayRef<const Binder *> generics,
                   ArrayRef<GenericArg> args, SourceRange range);
  bool checkOwnedInside(const Type *type, LocationSet bound, SourceRange range,
                        Diag outside);
  void checkPayloads(const NominalType *type, SourceRange use);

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
  /// The callee's text in quotes, for a message.
  std::string nameCallee(SourceRange callee);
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
  // CheckChoreoScope.cpp: bodies, blocks and the names that they bind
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
  void anticipateBareLiteral(const BranchChoreo *branch, LocationSet steps);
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
  // CheckCommunication.cpp: presence, names that must be known, and messages
  //===--------------------------------------------------------------------===//

  Frame &getChoreoFrame();
  /// The one location that `set` comes to, or null.
  const Binder *getOnlyLocation(LocationSet set);
  static std::string showHolders(LocationSet holders);
  void offerTeam(Diagnostic &error, LocationSet missing);
  /// `role` completes "`B` would have to ...".
  bool requirePresent(LocationSet set, SourceRange action, StringRef role);
  /// Requires presence, and notes a step for `notify all`.
  bool takeStep(LocationSet set, SourceRange action, StringRef role);
  /// `need` completes "`B` does not know `w`, which ...".
  bool requireKnows(LocationSet who, const Binder *name, SourceRange action,
                    StringRef need);
  void offerIntroduction(Diagnostic &error, const Binder *stranger,
                         const Binder *name);
  void checkMessage(const Binder *sender, LocationSet recipients,
                    SourceRange action);
  /// The location that sends `value`. `insertFrom` is where a `from` would go.
  const Binder *resolveSender(const ChoreoExpr *value, LocationSet holders,
                              syntax::Name from, SourceRange keyword,
                              SourceRange insertFrom);
  /// ` ~> S from l` for a send that would bring a value from `holders` to
  /// `wanted`, or empty if there is none.
  std::string suggestSend(LocationSet holders, LocationSet wanted);
  void reportVariableNotHere(const Variable *variable, SourceRange use,
                             LocationSet where);
  const ChoreoExpr *checkSend(const syntax::SendExpr *expr,
                              Expectation expected);
  const ChoreoExpr *checkSelect(const syntax::SelectExpr *expr);

  const syntax::Module &module;
  Program &program;
  TypeContext &types;
  const SourceManager &sources;
  Diagnostics &diagnostics;
  /// Takes the errors that only follow from a syntax error.
  Diagnostics discarded;
  /// Counts the discarded ones too.
  size_t errorCount = 0;
  SourceIndex *index;
  Unifier unifier;

  const Type *intType;
  const Type *boolType;
  const Type *stringType;
  const Type *unitType;
  const Type *errorType;
  /// The `T` of `Array[T]`.
  const Binder *arrayElement;

  Namespaces prelude;
  Namespaces globals;
  std::unique_ptr<ItemState> item;
  /// Levels of recursion, which constants and aliases carry across items.
  unsigned depth = 0;
  unsigned lambdaCount = 0;
  unsigned choreoCount = 0;

  std::vector<Use> uses;
  std::vector<Mention> mentions;
  /// The names that each signature declares for its body.
  llvm::DenseMap<const Decl *, Namespaces> signatureScopes;
  /// The types whose generics or owners have an error.
  llvm::DenseSet<const TypeDecl *> brokenTypes;
  /// Instances of choreo enums that were met before all fields were resolved.
  std::vector<std::pair<const NominalType *, SourceRange>> uncheckedPayloads;
  bool areFieldsResolved = false;
  llvm::DenseMap<std::pair<const TypeDecl *, StringRef>, unsigned> fieldIndices;
  /// The statements that bind threads and `let loc` or `let locset` names.
  llvm::DenseMap<const Binder *, const syntax::Expr *> bindings;
  /// The literals that alone gave variables a type at `all`.
  llvm::DenseMap<const Variable *, SourceRange> bareLiterals;
};

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECKER_H
