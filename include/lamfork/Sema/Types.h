// The types of both layers, and the context that interns them.

#ifndef LAMFORK_SEMA_TYPES_H
#define LAMFORK_SEMA_TYPES_H

#include "lamfork/Basic/Arena.h"
#include "lamfork/Sema/LocationSet.h"
#include "llvm/ADT/STLFunctionalExtras.h"

#include <memory>
#include <string>

namespace lamfork::sema {

struct TypeDecl;

/// Types that are written alike are one object. Aliases are expanded.
struct Type {
  enum class Kind : uint8_t {
    // Numbers, which are local.
    Int8,
    Int16,
    Int32,
    Int,
    UInt8,
    UInt16,
    UInt32,
    UInt64,
    Float32,
    Float,
    // Local.

    Bool,
    String,
    Array,
    Function,
    Loc,
    LocSet,
    // Of either layer.
    Tuple,
    Nominal,
    Param,
    // Choreographic.
    Located,
    Choreo,
    // Never in a finished program.
    Unknown,
    Error,
  };

  Kind kind;
  /// The layers that it belongs to. `()`, and tuples of it, belong to both.
  bool isLocal = true;
  bool isChoreographic = false;
  /// What occurs in it, itself included.
  bool hasBinder = false;
  bool hasUnknown = false;
  bool hasError = false;
  /// The number of types in it when it is written out, saturating.
  unsigned size = 1;

  bool is(Kind other) const { return kind == other; }
  bool isUnit() const { return kind == Kind::Tuple && size == 1; }
};

inline bool isInteger(Type::Kind kind) { return kind <= Type::Kind::UInt64; }
inline bool isUnsigned(Type::Kind kind) {
  return kind >= Type::Kind::UInt8 && kind <= Type::Kind::UInt64;
}
inline bool isFloat(Type::Kind kind) {
  return kind == Type::Kind::Float32 || kind == Type::Kind::Float;
}
/// Whether it is a number type, or a parameter that stands for one.
bool isNumber(const Type *type);
/// Whether `type` can be the argument for a parameter that takes `numbers`.
bool isInClass(const Type *type, NumberClass numbers);
unsigned getBitWidth(Type::Kind number);
/// The low bits of `bits` that the type has, extended by its sign or by zeros.
int64_t wrapInteger(Type::Kind integer, uint64_t bits);

/// The argument for a generic parameter: a type if the parameter `isType()`,
/// and otherwise a set, which for a `loc` has exactly one name.
struct GenericArg {
  GenericArg() = default;
  GenericArg(const Type *type) : type(type) {}
  GenericArg(LocationSet set) : set(set) {}

  const Type *type = nullptr;
  LocationSet set;
};

struct ArrayType : NodeOf<Type, Type::Kind::Array> {
  const Type *element;
};

struct FunctionType : NodeOf<Type, Type::Kind::Function> {
  ArrayRef<const Type *> params;
  const Type *result;
  bool isIo;
};

/// `Loc{bound}` or `LocSet{bound}`, as its kind says.
struct NameType : Type {
  LocationSet bound;

  static bool classof(const Type *type) {
    return type->is(Kind::Loc) || type->is(Kind::LocSet);
  }
};

/// A tuple of local or of choreographic types. The unit has no elements.
struct TupleType : NodeOf<Type, Type::Kind::Tuple> {
  ArrayRef<const Type *> elements;
};

/// An instance of a struct, an enum or a choreo enum.
struct NominalType : NodeOf<Type, Type::Kind::Nominal> {
  const TypeDecl *decl;
  ArrayRef<GenericArg> args;
};

/// A use of a `type` or `type@S` parameter.
struct ParamType : NodeOf<Type, Type::Kind::Param> {
  const Binder *binder;
};

/// `local@holders`. The set is empty where branches share no holder.
struct LocatedType : NodeOf<Type, Type::Kind::Located> {
  const Type *local;
  LocationSet holders;
  /// `local@each holders`. It is never set if there is at most one holder.
  bool isEach;
};

/// A choreography. It binds its generics, so types that differ only in those
/// names are equal but not one object.
struct ChoreoType : NodeOf<Type, Type::Kind::Choreo> {
  ArrayRef<const Binder *> generics;
  ArrayRef<const Type *> params;
  const Type *result;
  /// The whole team, its own location and set parameters included.
  LocationSet team;
};

/// Whether `to` can take what the holders of `from` have, apart from who they
/// are.
inline bool keepsOwnValues(const LocatedType *from, const LocatedType *to) {
  return !from->isEach || to->isEach || isAtMostOne(to->holders);
}

/// `T` for `T@S`, and any other type unchanged.
inline const Type *stripHolders(const Type *type) {
  const auto *located = dyn_cast<LocatedType>(type);
  return located ? located->local : type;
}

/// The type as a program would write it.
std::string toString(const Type *type);

/// A generic parameter as a program would declare it, such as `l: loc`.
std::string toString(const Binder *generic);

/// Calls `visit` on the types directly inside `type`.
void forEachChild(const Type *type,
                  llvm::function_ref<void(const Type *)> visit);

/// Calls `visit` on the parts of a choreographic type: the elements of a tuple,
/// at any depth, or else the type itself.
void forEachPart(const Type *type,
                 llvm::function_ref<void(const Type *)> visit);

/// Makes and owns types, sets and binders.
class TypeContext {
public:
  TypeContext();
  ~TypeContext();

  /// A number type, Bool, String or Error.
  const Type *getSimple(Type::Kind kind);
  const Type *getUnit() { return getTuple({}); }
  const Type *getArray(const Type *element);
  const FunctionType *getFunction(ArrayRef<const Type *> params,
                                  const Type *result, bool isIo);
  /// `kind` is Loc or LocSet.
  const Type *getName(Type::Kind kind, LocationSet bound);
  const Type *getTuple(ArrayRef<const Type *> elements);
  const NominalType *getNominal(const TypeDecl *decl,
                                ArrayRef<GenericArg> args);
  const Type *getParam(const Binder *binder);
  const Type *getLocated(const Type *local, LocationSet holders,
                         bool isEach = false);
  const ChoreoType *getChoreo(ArrayRef<const Binder *> generics,
                              ArrayRef<const Type *> params, const Type *result,
                              LocationSet team);

  Binder *makeBinder(Binder::Kind kind, StringRef name, SourceRange range);
  /// The id that the next binder will have.
  unsigned getBinderCount() const;
  /// Fresh binders like `generics`, whose bounds refer to the fresh ones.
  SmallVector<Binder *> copyGenerics(ArrayRef<const Binder *> generics);
  SmallVector<GenericArg> getArguments(ArrayRef<const Binder *> generics);
  /// The argument that stands for `binder` itself.
  GenericArg getArgument(const Binder *binder);

  /// The names may come in any order and may repeat.
  LocationSet getSet(ArrayRef<const Binder *> names);
  LocationSet unite(LocationSet left, LocationSet right);
  /// The names of either set that are inside both.
  LocationSet intersect(LocationSet left, LocationSet right);
  /// These two leave `all` as it is.
  LocationSet filter(LocationSet set,
                     llvm::function_ref<bool(const Binder *)> shouldKeep);
  LocationSet remove(LocationSet set, ArrayRef<const Binder *> names);

  /// The owners of a choreographic type.
  LocationSet getOwners(const Type *type);

  /// Puts `args` in place of `generics`.
  const Type *substitute(const Type *type, ArrayRef<const Binder *> generics,
                         ArrayRef<GenericArg> args);
  LocationSet substitute(LocationSet set, ArrayRef<const Binder *> generics,
                         ArrayRef<GenericArg> args);
  /// A generic choreography type applied to all of its arguments.
  const ChoreoType *instantiate(const ChoreoType *type,
                                ArrayRef<GenericArg> args);
  /// `type` with fresh copies of the generics that it binds.
  const ChoreoType *rebind(const ChoreoType *type);
  /// The type of a field of one variant of `type`.
  const Type *getFieldType(const NominalType *type, unsigned variant,
                           unsigned field);

  /// `type` with `mapType` applied to the types directly inside it, and
  /// `mapSet` to its own sets.
  const Type *rebuild(const Type *type,
                      llvm::function_ref<const Type *(const Type *)> mapType,
                      llvm::function_ref<LocationSet(LocationSet)> mapSet);

private:
  struct Storage;
  std::unique_ptr<Storage> storage;
};

} // namespace lamfork::sema

#endif // LAMFORK_SEMA_TYPES_H
