// The typed tree of the choreography layer.
//
// Wherever a value is taken at a type that is not the very same object as its
// own, a NarrowChoreo stands between the two.

#ifndef LAMFORK_SEMA_CHOREOEXPR_H
#define LAMFORK_SEMA_CHOREOEXPR_H

#include "lamfork/Sema/Expr.h"

namespace lamfork::sema {

struct ChoreoDecl;

struct ChoreoExpr {
  enum class Kind : uint8_t {
    Literal,
    Compute,
    Variable,
    Item,
    Closure,
    Instantiate,
    Call,
    Tuple,
    Construct,
    Narrow,
    Send,
    Collective,
    Block,
    If,
    Match,
    // Statements, whose type is `()`.
    Let,
    Assign,
    Fork,
    LetName,
    Select,
    While,
    For,
    // Never in a finished program.
    Error,
  };

  Kind kind;
  SourceRange range;
  const Type *type = nullptr;
};

/// A `T@all` that takes no step.
struct LiteralChoreo : NodeOf<ChoreoExpr, ChoreoExpr::Kind::Literal> {
  /// An IntExpr, FloatExpr, BoolExpr, StringExpr or ConstExpr.
  const Expr *value;
};

/// `S.e`, `each S.e`, or a string with `\(...)`, which is computed at `all`.
struct ComputeChoreo : NodeOf<ChoreoExpr, ChoreoExpr::Kind::Compute> {
  LocationSet where;
  const Expr *body;
  /// Whether evaluating it calls an `io fn`.
  bool doesIo = false;
  bool isEach = false;
  /// The choreography's variables, and the names other than declared
  /// locations, that the body uses as values, in the order of their first use.
  ArrayRef<const Variable *> captures;
  ArrayRef<const Binder *> names;
};

struct VariableChoreo : NodeOf<ChoreoExpr, ChoreoExpr::Kind::Variable> {
  const Variable *variable;
};

/// A choreography item, with its generics still open. As the callee of a call,
/// and only there, its team need not be finite.
struct ItemChoreo : NodeOf<ChoreoExpr, ChoreoExpr::Kind::Item> {
  const ChoreoDecl *decl;
};

/// A nested choreography. A named one is the value of a LetChoreo.
struct ClosureChoreo : NodeOf<ChoreoExpr, ChoreoExpr::Kind::Closure> {
  const ChoreoDecl *decl;
  /// The variable by which a named one calls itself, or null.
  const Variable *self = nullptr;
  /// The outer variables that it uses, other than `self`.
  ArrayRef<const Variable *> captures;
};

/// `f[args]` as a value. It is never the callee of a call.
struct InstantiateChoreo : NodeOf<ChoreoExpr, ChoreoExpr::Kind::Instantiate> {
  const ChoreoExpr *callee;
  /// One for each generic of the callee's type.
  ArrayRef<GenericArg> generics;
};

/// A direct call if the callee is an ItemChoreo.
struct CallChoreo : NodeOf<ChoreoExpr, ChoreoExpr::Kind::Call> {
  const ChoreoExpr *callee;
  /// One for each generic of the callee's type, written or inferred.
  ArrayRef<GenericArg> generics;
  ArrayRef<const ChoreoExpr *> args;
  /// The callee's team with the generic arguments put in.
  LocationSet team;
};

struct TupleChoreo : NodeOf<ChoreoExpr, ChoreoExpr::Kind::Tuple> {
  ArrayRef<const ChoreoExpr *> elements;
};

/// A variant of a choreo enum; its type has the generic arguments.
struct ConstructChoreo : NodeOf<ChoreoExpr, ChoreoExpr::Kind::Construct> {
  const Variant *variant;
  ArrayRef<const ChoreoExpr *> fields;
};

/// The operand at another type. Part by part, holders may be dropped, a local
/// type may widen, `()@S` may become `()`, and a type may be replaced by an
/// equal one whose sets or generics are written differently.
struct NarrowChoreo : NodeOf<ChoreoExpr, ChoreoExpr::Kind::Narrow> {
  const ChoreoExpr *operand;
};

struct SendChoreo : NodeOf<ChoreoExpr, ChoreoExpr::Kind::Send> {
  const ChoreoExpr *value;
  const Binder *sender;
  /// As written, so the sender may be among them.
  LocationSet recipients;
  SourceRange arrowRange;
};

/// The whole body of one of the prelude's choreographies for groups.
struct CollectiveChoreo : NodeOf<ChoreoExpr, ChoreoExpr::Kind::Collective> {
  enum class Operation : uint8_t {
    Ranks,
    Gather,
    Scatter,
    Exchange,
    Shift,
    Rotate,
    AllReduce,
    SetAt
  };

  Operation operation;
  /// The parameters. Their types, and its own, have the sets.
  ArrayRef<const Variable *> operands;
};

struct BlockChoreo : NodeOf<ChoreoExpr, ChoreoExpr::Kind::Block> {
  /// Evaluated in order; their values are dropped.
  ArrayRef<const ChoreoExpr *> statements;
  /// Null means `()`. It has the block's type, which mentions no name that the
  /// statements bind.
  const ChoreoExpr *result = nullptr;
};

/// What `if`, `match`, `while` and `for` have in common.
struct BranchChoreo : ChoreoExpr {
  SourceRange keywordRange;
  /// Those who hold the condition.
  LocationSet holders;
  /// The sender of the `notify`, or null if there is none.
  const Binder *notifier = nullptr;
  /// Those whom it tells: as written, or what `notify all` comes to. It is
  /// finite, and may be empty.
  LocationSet notified;
  /// The set after `notify`. Without one, the empty range after the condition,
  /// where a `notify` would go.
  SourceRange notifyRange;
  /// The outer variables that a branch or a `while` condition assigns.
  ArrayRef<const Variable *> assigned;

  static bool classof(const ChoreoExpr *node) {
    return node->kind == Kind::If || node->kind == Kind::Match ||
           node->kind == Kind::While || node->kind == Kind::For;
  }
};

/// The base of the branch class whose tag is `Tag`.
template <ChoreoExpr::Kind Tag>
struct BranchOf : BranchChoreo {
  BranchOf() { kind = Tag; }
  static bool classof(const ChoreoExpr *node) { return node->kind == Tag; }
};

struct IfChoreo : BranchOf<ChoreoExpr::Kind::If> {
  const ChoreoExpr *condition;
  const ChoreoExpr *thenBranch;
  /// Null if there is no `else`.
  const ChoreoExpr *elseBranch = nullptr;
};

/// On a located value or on a choreo enum. The arms cover every value.
struct MatchChoreo : BranchOf<ChoreoExpr::Kind::Match> {
  struct Arm {
    const Pattern *pattern;
    const ChoreoExpr *body;
  };
  const ChoreoExpr *scrutinee;
  ArrayRef<Arm> arms;
};

struct WhileChoreo : BranchOf<ChoreoExpr::Kind::While> {
  const ChoreoExpr *condition;
  const ChoreoExpr *body;
};

struct ForChoreo : BranchOf<ChoreoExpr::Kind::For> {
  const Pattern *pattern;
  /// The array, or the start of the range. Both ends are narrowed to `holders`.
  const ChoreoExpr *source;
  /// The end of the range, or null.
  const ChoreoExpr *limit = nullptr;
  const ChoreoExpr *body;
};

/// `let`, `var`, or a named nested choreography.
struct LetChoreo : NodeOf<ChoreoExpr, ChoreoExpr::Kind::Let> {
  const Pattern *pattern;
  const ChoreoExpr *value;
};

struct AssignChoreo : NodeOf<ChoreoExpr, ChoreoExpr::Kind::Assign> {
  const Variable *variable;
  const ChoreoExpr *value;
};

/// The thread or the group lives for the rest of the enclosing block.
struct ForkChoreo : NodeOf<ChoreoExpr, ChoreoExpr::Kind::Fork> {
  const Binder *thread;
  const Binder *parent;
  /// The size of a group, at the parent. Null for one thread.
  const ChoreoExpr *count = nullptr;
  /// As written; empty without `~>`.
  LocationSet told;
};

/// `let loc` or `let locset`, for the rest of the enclosing block.
struct LetNameChoreo : NodeOf<ChoreoExpr, ChoreoExpr::Kind::LetName> {
  const Binder *name;
  const ChoreoExpr *value;
};

struct SelectChoreo : NodeOf<ChoreoExpr, ChoreoExpr::Kind::Select> {
  const Binder *sender;
  StringRef label;
  LocationSet recipients;
};

} // namespace lamfork::sema

#endif // LAMFORK_SEMA_CHOREOEXPR_H
