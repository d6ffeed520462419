// The syntax tree. The two layers share the nodes that they write alike; the
// parser puts each only where its layer's grammar allows it.

#ifndef LAMFORK_SYNTAX_TREE_H
#define LAMFORK_SYNTAX_TREE_H

#include "lamfork/Basic/Arena.h"
#include "lamfork/Basic/Operators.h"
#include "lamfork/Basic/SourceManager.h"

#include <optional>
#include <vector>

namespace lamfork::syntax {

/// An optional name is left empty.
struct Name {
  StringRef text;
  SourceRange range;
  /// The `geo` of `geo::area`, which `range` leaves out.
  StringRef prefix = {};
  SourceRange prefixRange = {};

  SourceRange getWholeRange() const {
    return prefix.empty() ? range : prefixRange.to(range);
  }

  explicit operator bool() const { return !text.empty(); }
};

/// `A`, `{A, B}` or `all`. An optional set is left without a range.
struct Set {
  SourceRange range;
  ArrayRef<Name> names;
  bool isAll = false;

  explicit operator bool() const { return range.isValid(); }
};

//===----------------------------------------------------------------------===//
// Types
//===----------------------------------------------------------------------===//

struct Type {
  enum class Kind : uint8_t {
    Named,
    Bounded,
    Tuple,
    Function,
    Located,
    Choreo,
    Set,
    Error,
  };

  Kind kind;
  SourceRange range;
};

struct Generic {
  /// Only the prelude has `integer` and `float`.
  enum class Kind : uint8_t {
    Type,
    Number,
    Integer,
    Float,
    Loc,
    LocSet,
    AnySet
  };

  Name name;
  SourceRange range;
  Kind kind = Kind::Type;
  /// The `S` of `type@S`.
  Set owners;
};

/// A parameter or a field. Those of types and of variants have no name.
struct Param {
  Name name;
  const Type *type;
  bool isMutable = false;
};

struct Signature {
  ArrayRef<Generic> generics;
  ArrayRef<Param> params;
  /// Null if there is no `->`.
  const Type *result = nullptr;
  Set with;
  SourceRange range;
};

/// As a generic argument, a bare name may also be a location or a set variable.
struct NamedType : NodeOf<Type, Type::Kind::Named> {
  Name name;
  ArrayRef<const Type *> args;
};

/// `Loc{...}` or `LocSet{...}`.
struct BoundedType : NodeOf<Type, Type::Kind::Bounded> {
  bool isSet;
  Set bound;
};

struct TupleType : NodeOf<Type, Type::Kind::Tuple> {
  ArrayRef<const Type *> elements;
};

struct FunctionType : NodeOf<Type, Type::Kind::Function> {
  bool isIo;
  Signature signature;
};

struct LocatedType : NodeOf<Type, Type::Kind::Located> {
  const Type *local;
  Set holders;
  bool isEach = false;
};

struct ChoreoType : NodeOf<Type, Type::Kind::Choreo> {
  Signature signature;
};

/// `{A, B}` or `all` as a generic argument.
struct SetArgument : NodeOf<Type, Type::Kind::Set> {
  Set set;
};

struct ErrorType : NodeOf<Type, Type::Kind::Error> {};

//===----------------------------------------------------------------------===//
// Expressions and statements
//===----------------------------------------------------------------------===//

struct Expr {
  enum class Kind : uint8_t {
    // Both layers.
    Int,
    Float,
    Bool,
    String,
    Interpolation,
    Name,
    Tuple,
    Unary,
    Call,
    Block,
    If,
    Match,
    Let,
    Assign,
    While,
    For,
    Error,
    // The local layer.
    Array,
    Binary,
    Index,
    Slice,
    Field,
    Member,
    Try,
    Lambda,
    Return,
    Break,
    Continue,
    // The choreography layer.
    Compute,
    Instantiate,
    Send,
    Closure,
    Fork,
    LetName,
    Select,
  };

  Kind kind;
  /// With any parentheses around it.
  SourceRange range;
};

struct Pattern {
  enum class Kind : uint8_t { Wildcard, Bind, Literal, Tuple, Construct };

  Kind kind = Kind::Wildcard;
  SourceRange range;
  /// The variable or the constructor.
  Name name;
  const Expr *literal = nullptr;
  ArrayRef<const Pattern *> elements;
};

struct IntExpr : NodeOf<Expr, Expr::Kind::Int> {
  /// Without a sign, which is an operator in this tree.
  uint64_t value;
  bool isHex = false;
};

struct FloatExpr : NodeOf<Expr, Expr::Kind::Float> {
  double value;
  /// Rounded from the digits, as going through `value` would round twice.
  float narrowValue;
};

struct BoolExpr : NodeOf<Expr, Expr::Kind::Bool> {
  bool value;
};

struct StringExpr : NodeOf<Expr, Expr::Kind::String> {
  StringRef value;
};

struct InterpolationExpr : NodeOf<Expr, Expr::Kind::Interpolation> {
  ArrayRef<const Expr *> parts;
};

struct NameExpr : NodeOf<Expr, Expr::Kind::Name> {
  Name name;
};

struct TupleExpr : NodeOf<Expr, Expr::Kind::Tuple> {
  ArrayRef<const Expr *> elements;
};

/// In a choreography, only `-` before a literal.
struct UnaryExpr : NodeOf<Expr, Expr::Kind::Unary> {
  UnaryOp op;
  const Expr *operand;
};

struct CallExpr : NodeOf<Expr, Expr::Kind::Call> {
  struct Argument {
    Name label;
    const Expr *value;
  };
  const Expr *callee;
  ArrayRef<Argument> args;
};

struct BlockExpr : NodeOf<Expr, Expr::Kind::Block> {
  ArrayRef<const Expr *> statements;
  const Expr *result = nullptr;
};

/// The keyword of an `if`, `match`, `while` or `for`, and its `notify`.
struct BranchHead {
  SourceRange keyword;
  /// The empty range after the condition if there is no `notify`.
  SourceRange notify;
  Set notified;
  Name from;
};

struct IfExpr : NodeOf<Expr, Expr::Kind::If> {
  BranchHead head;
  const Expr *condition;
  const Expr *thenBranch;
  const Expr *elseBranch = nullptr;
};

struct MatchExpr : NodeOf<Expr, Expr::Kind::Match> {
  struct Arm {
    const Pattern *pattern;
    const Expr *body;
  };
  BranchHead head;
  const Expr *scrutinee;
  ArrayRef<Arm> arms;
};

/// `let` or `var`.
struct LetExpr : NodeOf<Expr, Expr::Kind::Let> {
  bool isMutable;
  const Pattern *pattern;
  const Type *type = nullptr;
  const Expr *value;
};

struct AssignExpr : NodeOf<Expr, Expr::Kind::Assign> {
  /// A NameExpr under any fields, members and indices, which are local code in
  /// both layers. In the local layer, also a tuple of places.
  const Expr *place;
  std::optional<BinaryOp> op;
  SourceRange operatorRange;
  const Expr *value;
};

struct WhileExpr : NodeOf<Expr, Expr::Kind::While> {
  /// Whether some `break` leaves this very loop.
  bool hasBreak = false;
  BranchHead head;
  const Expr *condition;
  const Expr *body;
};

struct ForExpr : NodeOf<Expr, Expr::Kind::For> {
  BranchHead head;
  const Pattern *pattern;
  const Expr *source;
  const Expr *limit = nullptr;
  const Expr *body;
};

struct ErrorExpr : NodeOf<Expr, Expr::Kind::Error> {};

struct ArrayExpr : NodeOf<Expr, Expr::Kind::Array> {
  ArrayRef<const Expr *> elements;
};

struct BinaryExpr : NodeOf<Expr, Expr::Kind::Binary> {
  BinaryOp op;
  SourceRange operatorRange;
  const Expr *left;
  const Expr *right;
};

struct IndexExpr : NodeOf<Expr, Expr::Kind::Index> {
  const Expr *base;
  const Expr *index;
};

struct FieldExpr : NodeOf<Expr, Expr::Kind::Field> {
  const Expr *base;
  Name field;
};

/// `t.0`.
struct MemberExpr : NodeOf<Expr, Expr::Kind::Member> {
  const Expr *base;
  /// The digits.
  Name member;
};

/// `xs[low..high]`. An end that is left out is null.
struct SliceExpr : NodeOf<Expr, Expr::Kind::Slice> {
  const Expr *base;
  const Expr *low = nullptr;
  const Expr *high = nullptr;
};

/// `e?`.
struct TryExpr : NodeOf<Expr, Expr::Kind::Try> {
  const Expr *operand;
  SourceRange mark;
};

/// The expression that `expr` is a field, a member or an element of, or null.
inline const Expr *getWhole(const Expr *expr) {
  if (const auto *index = dyn_cast<IndexExpr>(expr))
    return index->base;
  if (const auto *field = dyn_cast<FieldExpr>(expr))
    return field->base;
  const auto *member = dyn_cast<MemberExpr>(expr);
  return member ? member->base : nullptr;
}

/// The variable that `expr` names or is a part of, or null if it is no place.
inline const NameExpr *getPlaceRoot(const Expr *expr) {
  while (const Expr *whole = getWhole(expr))
    expr = whole;
  return dyn_cast<NameExpr>(expr);
}

struct LambdaExpr : NodeOf<Expr, Expr::Kind::Lambda> {
  struct Param {
    const Pattern *pattern;
    const Type *type;
  };
  ArrayRef<Param> params;
  const Expr *body;
};

struct ReturnExpr : NodeOf<Expr, Expr::Kind::Return> {
  const Expr *value = nullptr;
};

struct BreakExpr : NodeOf<Expr, Expr::Kind::Break> {};
struct ContinueExpr : NodeOf<Expr, Expr::Kind::Continue> {};

struct ComputeExpr : NodeOf<Expr, Expr::Kind::Compute> {
  Set where;
  const Expr *body;
  bool isEach = false;
};

struct InstantiateExpr : NodeOf<Expr, Expr::Kind::Instantiate> {
  const Expr *callee;
  ArrayRef<const Type *> args;
};

struct SendExpr : NodeOf<Expr, Expr::Kind::Send> {
  const Expr *value;
  SourceRange arrow;
  Set recipients;
  Name from;
};

/// With a name, it is a statement.
struct ClosureExpr : NodeOf<Expr, Expr::Kind::Closure> {
  Name name;
  Signature signature;
  const Expr *body;
};

struct ForkExpr : NodeOf<Expr, Expr::Kind::Fork> {
  Name thread;
  Name parent;
  /// `l.fork()`.
  SourceRange call;
  /// The local expression for the size of a group, or null for one thread.
  const Expr *count = nullptr;
  Set told;
};

struct LetNameExpr : NodeOf<Expr, Expr::Kind::LetName> {
  bool isSet;
  Name name;
  const Expr *value;
};

struct SelectExpr : NodeOf<Expr, Expr::Kind::Select> {
  Name sender;
  Name label;
  Set recipients;
};

//===----------------------------------------------------------------------===//
// Items
//===----------------------------------------------------------------------===//

struct Item {
  enum class Kind : uint8_t {
    Import,
    Location,
    Const,
    Alias,
    Data,
    Function,
    Choreo,
  };

  Kind kind;
  SourceRange range;
  /// For an import, the path.
  Name name;
  /// Its file's position in the module.
  unsigned file = 0;
  bool isPrelude = false;
  /// Whether it has a syntax error, so that further errors would mislead.
  bool isBroken = false;
  /// Whether that error is before its body, so that only its name is known.
  bool isHeadBroken = false;
};

struct ImportItem : NodeOf<Item, Item::Kind::Import> {
  /// The name after `as`.
  Name prefix;
};

/// One name of a `locations` item.
struct LocationItem : NodeOf<Item, Item::Kind::Location> {};

struct ConstItem : NodeOf<Item, Item::Kind::Const> {
  const Type *type = nullptr;
  const Expr *value;
};

struct AliasItem : NodeOf<Item, Item::Kind::Alias> {
  ArrayRef<Generic> generics;
  const Type *type;
};

/// A struct, which has one variant, an enum, or with `owners` a choreo enum.
struct DataItem : NodeOf<Item, Item::Kind::Data> {
  struct Variant {
    Name name;
    ArrayRef<Param> fields;
  };
  bool isStruct = false;
  ArrayRef<Generic> generics;
  Set owners;
  ArrayRef<Variant> variants;
};

struct FunctionItem : NodeOf<Item, Item::Kind::Function> {
  bool isIo;
  bool isExport = false;
  Signature signature;
  /// Null for an `extern fn`.
  const Expr *body = nullptr;
};

struct ChoreoItem : NodeOf<Item, Item::Kind::Choreo> {
  Signature signature;
  /// Null for an `extern choreo`, which only the prelude has.
  const Expr *body = nullptr;
};

struct NamedImport {
  Name prefix;
  unsigned file;
};

/// What one file imports, by positions in the module.
struct FileImports {
  std::vector<unsigned> plain;
  std::vector<NamedImport> named;
};

/// The items of several files.
struct Module {
  Arena arena;
  std::vector<const Item *> items;
  std::vector<FileImports> files;
  /// Whether text that may declare items was skipped or could not be read.
  bool isIncomplete = false;
};

} // namespace lamfork::syntax

#endif // LAMFORK_SYNTAX_TREE_H
