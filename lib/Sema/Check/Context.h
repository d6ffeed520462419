// What lasts while the checker runs, and while it checks one item.

#ifndef LAMFORK_LIB_SEMA_CHECK_CONTEXT_H
#define LAMFORK_LIB_SEMA_CHECK_CONTEXT_H

#include "Analysis/Dependencies.h"
#include "Analysis/Effects.h"
#include "Analysis/Indexer.h"
#include "Analysis/Presence.h"
#include "Check/Globals.h"
#include "Check/Scope.h"
#include "Types/Unifier.h"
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

enum class Layer : uint8_t { Local, Choreo, Either };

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
  /// Whether it may use values that its members do not share.
  bool usesOwnValues = false;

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
  /// The uses whose arguments for `number` parameters were not yet known, by
  /// their positions among all uses.
  std::vector<size_t> uncheckedUses;
  /// What getLiteralType has found for compound expressions.
  llvm::DenseMap<const syntax::Expr *, const Type *> literalTypes;
  /// For messages: where `var` would make a variable assignable, and
  /// the threads and `let loc` names whose blocks have ended.
  llvm::DenseMap<const Variable *, SourceRange> letKeywords;
  llvm::DenseMap<StringRef, SourceRange> endedNames;
  /// Likewise, the statements that bind those names, and the literals that
  /// alone gave variables a type at `all`.
  llvm::DenseMap<const Binder *, const syntax::Expr *> bindings;
  llvm::DenseMap<const Variable *, SourceRange> bareLiterals;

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

/// What the checker is given.
struct Input {
  const syntax::Module &module;
  const SourceManager &sources;
  SourceIndex *index;
  bool requiresMain;
  const SourceFile *mainFile = nullptr;
  /// The main file's position in the module.
  unsigned mainPosition = 0;
  /// Whether the prelude itself is the program, so that all of it is checked.
  bool isPreludeAlone = false;
};

/// The checker is free functions over this, with a file for each construct.
/// What has an error gets the error type, which fits everywhere, so one mistake
/// is reported once.
struct Context {
  Context(const Input &input, Program &program, Diagnostics &diagnostics,
          Effects &effects);

  const Input &input;
  Program &program;
  TypeContext &types = program.types;
  const SourceManager &sources = input.sources;
  Diagnostics &diagnostics;
  /// Takes the errors that only follow from a syntax error.
  Diagnostics discarded;
  /// Counts the discarded ones too.
  size_t errorCount = 0;

  Unifier unifier{types};
  const Type *intType = types.getSimple(Type::Kind::Int);
  const Type *floatType = types.getSimple(Type::Kind::Float);
  const Type *boolType = types.getSimple(Type::Kind::Bool);
  const Type *stringType = types.getSimple(Type::Kind::String);
  const Type *unitType = types.getUnit();
  const Type *errorType = types.getSimple(Type::Kind::Error);
  /// The `T` of `Array[T]`.
  const Binder *arrayElement =
      types.makeBinder(Binder::Kind::TypeParam, "T", {});

  Namespaces prelude;
  Globals globals{input.module, input.mainPosition};
  /// The declared locations, which every file can use.
  Scope locations;
  /// The names that each signature declares for its body.
  llvm::DenseMap<const Decl *, Namespaces> signatureScopes;
  llvm::DenseMap<std::pair<const TypeDecl *, StringRef>, unsigned> fieldIndices;
  /// The types whose generics or owners have an error.
  llvm::DenseSet<const TypeDecl *> brokenTypes;
  /// Instances of choreo enums that were met before all fields were resolved.
  std::vector<std::pair<const NominalType *, SourceRange>> uncheckedPayloads;
  bool areFieldsResolved = false;

  /// The items of the prelude that the program reaches, in the order found, and
  /// what each of the others would lead to.
  llvm::SetVector<const Decl *> reached;
  llvm::DenseMap<const Decl *, SmallVector<const Decl *, 2>> leadsTo;
  /// How local code sees each choreography that it uses.
  llvm::DenseMap<const ChoreoDecl *, const FunctionDecl *> localFunctions;
  Effects &effects;

  std::unique_ptr<ItemState> item;
  /// Levels of recursion, which constants and aliases carry across items.
  unsigned depth = 0;
  unsigned lambdaCount = 0;
  unsigned choreoCount = 0;

  /// What the analyses of the whole program start from.
  std::vector<Use> uses;
  std::vector<Mention> mentions;
  /// What could stand for the name that an editor is completing.
  std::vector<Mention> candidates;
};

/// Makes an item the current one, and settles its types at the end.
class ItemGuard {
public:
  ItemGuard(Context &ctx, const syntax::Item *syntax, const Decl *decl);
  ~ItemGuard();

private:
  Context &ctx;
  std::unique_ptr<ItemState> outer;
};

/// Drops the local names that are declared while it lives.
class ScopeGuard {
public:
  explicit ScopeGuard(Context &ctx);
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

Frame &pushFrame(Context &ctx, Frame::Kind kind);

/// The frame of the nearest choreography.
Frame &getChoreoFrame(Context &ctx);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_CONTEXT_H
