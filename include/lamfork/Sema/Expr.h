// The typed tree of the local layer.
//
// No node marks where a bound widens or a `fn` is taken as an `io fn`: once
// bounds and effects are erased, an operand has exactly the type that its user
// expects. An expression that never yields has whichever type its user expects.

#ifndef LAMFORK_SEMA_EXPR_H
#define LAMFORK_SEMA_EXPR_H

#include "lamfork/Basic/Operators.h"
#include "lamfork/Sema/Types.h"

#include <optional>

namespace lamfork::sema {

struct ConstDecl;
struct FunctionDecl;
struct Variant;

/// A parameter, or a name bound by a pattern or by `var`, of either layer.
struct Variable {
  StringRef name;
  SourceRange range;
  const Type *type = nullptr;
  /// Numbers the variables of one item from 0, those of its closures included.
  unsigned index = 0;
  bool isMutable = false;
};

struct Expr {
  enum class Kind : uint8_t {
    Int,
    Float,
    Bool,
    String,
    Interpolation,
    Variable,
    Const,
    Function,
    Name,
    Tuple,
    Array,
    Construct,
    Field,
    Index,
    Unary,
    Convert,
    Binary,
    Call,
    Lambda,
    Block,
    If,
    Match,
    Return,
    Break,
    Continue,
    Unreachable,
    // Statements, whose type is `()`.
    Let,
    Assign,
    While,
    For,
    // Never in a finished program.
    Error,
  };

  Kind kind;
  SourceRange range;
  const Type *type = nullptr;
};

//===----------------------------------------------------------------------===//
// Patterns, which both layers share
//===----------------------------------------------------------------------===//

struct Pattern {
  enum class Kind : uint8_t { Wildcard, Bind, Literal, Tuple, Construct };

  Kind kind;
  SourceRange range;
  /// The type of what it matches. In a pattern on a `T@S`, that of every
  /// subpattern and variable is located at `S` too.
  const Type *type = nullptr;
};

struct WildcardPattern : NodeOf<Pattern, Pattern::Kind::Wildcard> {};

struct BindPattern : NodeOf<Pattern, Pattern::Kind::Bind> {
  const Variable *variable;
};

struct LiteralPattern : NodeOf<Pattern, Pattern::Kind::Literal> {
  /// An IntExpr, a BoolExpr or a StringExpr.
  const Expr *value;
};

struct TuplePattern : NodeOf<Pattern, Pattern::Kind::Tuple> {
  ArrayRef<const Pattern *> elements;
};

/// A struct, or a variant of an enum or of a choreo enum.
struct ConstructPattern : NodeOf<Pattern, Pattern::Kind::Construct> {
  const Variant *variant;
  ArrayRef<const Pattern *> fields;
};

//===----------------------------------------------------------------------===//
// Expressions
//===----------------------------------------------------------------------===//

struct IntExpr : NodeOf<Expr, Expr::Kind::Int> {
  /// Extended to 64 bits as its type says.
  int64_t value;
};

struct FloatExpr : NodeOf<Expr, Expr::Kind::Float> {
  /// Already rounded if its type is Float32.
  double value;
};

struct BoolExpr : NodeOf<Expr, Expr::Kind::Bool> {
  bool value;
};

struct StringExpr : NodeOf<Expr, Expr::Kind::String> {
  /// The bytes, with escapes decoded.
  StringRef value;
};

/// The concatenation of `toString` of each part. Parts have any type.
struct InterpolationExpr : NodeOf<Expr, Expr::Kind::Interpolation> {
  ArrayRef<const Expr *> parts;
};

/// Of type `T` where the variable is a choreography's, of type `T@S`.
struct VariableExpr : NodeOf<Expr, Expr::Kind::Variable> {
  const Variable *variable;
};

struct ConstExpr : NodeOf<Expr, Expr::Kind::Const> {
  const ConstDecl *decl;
};

/// A function item, as a callee or as a value.
struct FunctionExpr : NodeOf<Expr, Expr::Kind::Function> {
  const FunctionDecl *decl;
  /// One for each of its generics: a type, or the empty set for the location of
  /// a choreography.
  ArrayRef<GenericArg> args;
};

/// A location or a set variable as a value.
struct NameExpr : NodeOf<Expr, Expr::Kind::Name> {
  const Binder *name;
};

struct TupleExpr : NodeOf<Expr, Expr::Kind::Tuple> {
  ArrayRef<const Expr *> elements;
};

struct ArrayExpr : NodeOf<Expr, Expr::Kind::Array> {
  ArrayRef<const Expr *> elements;
};

/// Builds a struct or a variant; its type has the type arguments. A
/// constructor that is not applied becomes a lambda around one of these.
struct ConstructExpr : NodeOf<Expr, Expr::Kind::Construct> {
  const Variant *variant;
  ArrayRef<const Expr *> fields;
};

/// A field of a struct, or a member of a tuple.
struct FieldExpr : NodeOf<Expr, Expr::Kind::Field> {
  const Expr *base;
  unsigned index;
};

/// An element of an array or a byte of a string, at an Int; or the value of a
/// map at a key.
struct IndexExpr : NodeOf<Expr, Expr::Kind::Index> {
  const Expr *base;
  const Expr *index;
  bool isKey = false;
};

/// `T(x)`, between any two types that are numbers.
struct ConvertExpr : NodeOf<Expr, Expr::Kind::Convert> {
  const Expr *operand;
};

/// `-` of a number; `!` of an integer or a Bool.
struct UnaryExpr : NodeOf<Expr, Expr::Kind::Unary> {
  UnaryOp op;
  const Expr *operand;
};

/// Both operands have one type: any for a comparison, Bool for `&&` and `||`,
/// a number for `+ - * /`, and otherwise an integer.
struct BinaryExpr : NodeOf<Expr, Expr::Kind::Binary> {
  BinaryOp op;
  SourceRange operatorRange;
  const Expr *left;
  const Expr *right;
};

/// A direct call if the callee is a FunctionExpr.
struct CallExpr : NodeOf<Expr, Expr::Kind::Call> {
  const Expr *callee;
  ArrayRef<const Expr *> args;
};

struct LambdaExpr : NodeOf<Expr, Expr::Kind::Lambda> {
  /// Unique in the program.
  unsigned id;
  ArrayRef<const Pattern *> params;
  const Expr *body;
  /// The outer variables, and the names other than declared locations, that
  /// the body uses as values, in the order of their first use.
  ArrayRef<const Variable *> captures;
  ArrayRef<const Binder *> names;
};

struct BlockExpr : NodeOf<Expr, Expr::Kind::Block> {
  /// Evaluated in order; their values are dropped.
  ArrayRef<const Expr *> statements;
  /// Null means `()`. A last statement that never yields, such as `return;`,
  /// is the result.
  const Expr *result = nullptr;
};

struct IfExpr : NodeOf<Expr, Expr::Kind::If> {
  const Expr *condition;
  const Expr *thenBranch;
  /// Null if there is no `else`.
  const Expr *elseBranch = nullptr;
};

/// The arms cover every value.
struct MatchExpr : NodeOf<Expr, Expr::Kind::Match> {
  struct Arm {
    const Pattern *pattern;
    const Expr *body;
  };
  const Expr *scrutinee;
  ArrayRef<Arm> arms;
};

struct ReturnExpr : NodeOf<Expr, Expr::Kind::Return> {
  /// Null means `()`.
  const Expr *value = nullptr;
};

/// These two belong to the nearest loop whose body they are in.
struct BreakExpr : NodeOf<Expr, Expr::Kind::Break> {};
struct ContinueExpr : NodeOf<Expr, Expr::Kind::Continue> {};

/// The value after a statement that never ends, such as a call of `exit`.
struct UnreachableExpr : NodeOf<Expr, Expr::Kind::Unreachable> {};

/// `let` or `var`.
struct LetExpr : NodeOf<Expr, Expr::Kind::Let> {
  const Pattern *pattern;
  const Expr *value;
};

struct AssignExpr : NodeOf<Expr, Expr::Kind::Assign> {
  /// A VariableExpr under any number of FieldExprs, and IndexExprs of arrays
  /// and maps.
  const Expr *place;
  /// The operator of `+=` and its kin.
  std::optional<BinaryOp> op;
  /// For `++=`, the function that joins.
  const FunctionExpr *concat = nullptr;
  const Expr *value;
};

struct WhileExpr : NodeOf<Expr, Expr::Kind::While> {
  const Expr *condition;
  const Expr *body;
};

struct ForExpr : NodeOf<Expr, Expr::Kind::For> {
  const Pattern *pattern;
  /// The array, or the start of the range.
  const Expr *source;
  /// The end of the range, or null.
  const Expr *limit = nullptr;
  const Expr *body;
};

} // namespace lamfork::sema

#endif // LAMFORK_SEMA_EXPR_H
