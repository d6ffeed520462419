// The type checker turns a syntax tree into a typed one. It is built in layers,
// each of which uses only those before it: CheckerBase, TypeResolver,
// TeamChecker, LocalChecker, ChoreoChecker and ProgramChecker. This one has
// errors, names, variables and the state of the current item.
//
// What has an error gets the error type, which fits everywhere, so one mistake
// is reported once.

#ifndef LAMFORK_LIB_SEMA_CHECK_CHECKERBASE_H
#define LAMFORK_LIB_SEMA_CHECK_CHECKERBASE_H

#include "Analysis/Dependencies.h"
#include "Analysis/Indexer.h"
#include "Analysis/Presence.h"
#include "Check/Scope.h"
#include "Types/GenericSolver.h"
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

class CheckerBase {
public:
  CheckerBase(const syntax::Module &module, Program &program,
              const SourceManager &sources, Diagnostics &diagnostics,
              SourceIndex *index);

protected:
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
    ItemGuard(CheckerBase &checker, const syntax::Item *syntax,
              const Decl *decl);
    ~ItemGuard();

  private:
    CheckerBase &checker;
    std::unique_ptr<ItemState> outer;
  };

  /// Drops the local names that are declared while it lives.
  class ScopeGuard {
  public:
    explicit ScopeGuard(CheckerBase &checker);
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
  /// The callee's text in quotes, for a message.
  std::string nameCallee(SourceRange callee);
  /// The one location that `set` comes to, or null.
  const Binder *getOnlyLocation(LocationSet set);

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

  Namespaces prelude;
  Namespaces globals;
  std::unique_ptr<ItemState> item;
  /// Levels of recursion, which constants and aliases carry across items.
  unsigned depth = 0;

  std::vector<Use> uses;
  std::vector<Mention> mentions;
};

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CHECKERBASE_H
