// The interpreter's values. They carry no holders, and only numbers know their
// type: a located value is its local value, and the tuples and enums of both
// layers look alike.

#ifndef LAMFORK_INTERPRETER_VALUE_H
#define LAMFORK_INTERPRETER_VALUE_H

#include "lamfork/Interpreter/Interpreter.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/IntrusiveRefCntPtr.h"

#include <bit>

namespace lamfork::interp {

struct Closure;

struct Object : llvm::RefCountedBase<Object> {
  virtual ~Object() = default;
};

/// Copying is cheap: the parts are shared until one side changes them.
class Value {
public:
  enum class Kind : uint8_t {
    /// What nobody holds. Its parts are absent too.
    Absent,
    Int,
    Float,
    Bool,
    Location,
    String,
    Array,
    Set,
    Tuple,
    Variant,
    Closure,
    /// Separate values, other than `()`, at two or more locations. Any other
    /// kind serves a `T@each S` too, as what all of its holders have.
    Each,
  };

  Value() = default;
  static Value ofInt(int64_t value) { return {Kind::Int, value}; }
  /// These two wrap or round to the number type.
  static Value ofInteger(sema::Type::Kind type, uint64_t bits);
  static Value ofFloat(double value,
                       sema::Type::Kind type = sema::Type::Kind::Float);
  static Value ofBool(bool value) { return {Kind::Bool, value}; }
  static Value ofLocation(LocationId id) { return {Kind::Location, id}; }
  static Value ofString(std::string text);
  static Value ofArray(std::vector<Value> elements);
  static Value ofSet(ArrayRef<LocationId> members);
  static Value ofTuple(std::vector<Value> elements);
  static Value unit() { return {Kind::Tuple, 0}; }
  static Value ofVariant(const sema::Variant *variant,
                         std::vector<Value> fields);
  static Value ofClosure(Closure closure);
  static Value ofEach(ArrayRef<LocationId> holders, std::vector<Value> values);

  Kind getKind() const { return kind; }
  bool is(Kind other) const { return kind == other; }
  /// The type of an Int or a Float, which may be of any width.
  sema::Type::Kind getNumberKind() const { return numberKind; }
  /// Of an Int, a Bool or a Location. It is extended as its type says.
  int64_t getInt() const { return word; }
  double getFloat() const { return std::bit_cast<double>(word); }
  StringRef getString() const;
  /// The elements of an array, a set or a tuple, or the fields of a variant.
  ArrayRef<Value> getParts() const;
  /// Of a value at each member, that part of each.
  Value getPart(size_t index) const;
  /// What `holder` has of a located value.
  Value getOwn(LocationId holder) const;
  /// The members of a set, or the one location unless it is nobody.
  Locations getLocations() const;
  const sema::Variant *getVariant() const;
  const Closure &getClosure() const;
  /// The number of bytes or of parts.
  int64_t getLength() const { return length; }

  Value slice(int64_t lo, int64_t hi) const;
  /// These first take a copy if another value shares the storage.
  Value &getMutablePart(size_t index);
  void append(StringRef bytes);
  void append(ArrayRef<Value> elements);

private:
  Value(Kind kind, int64_t word, int64_t length = 0, Object *object = nullptr)
      : kind(kind), word(word), length(length), object(object) {}
  static Value ofParts(Kind kind, std::vector<Value> parts,
                       const sema::Variant *variant = nullptr);
  bool isShared() const { return !object || object->UseCount() > 1; }
  void unshareParts();

  Kind kind = Kind::Absent;
  sema::Type::Kind numberKind = sema::Type::Kind::Int;
  /// A scalar's bits, or where a slice starts in its storage.
  int64_t word = 0;
  int64_t length = 0;
  llvm::IntrusiveRefCntPtr<Object> object;
};

/// The types that `number` parameters stand for.
using NumberTypes =
    SmallVector<std::pair<const sema::Binder *, sema::Type::Kind>, 0>;

/// The variables and names in scope in one call.
struct Frame {
  llvm::SmallDenseMap<const sema::Variable *, Value, 8> variables;
  llvm::SmallDenseMap<const sema::Binder *, Locations, 1> names;
  NumberTypes numberTypes;
  /// What `all` means in a choreography.
  Locations present;
  /// In code of the prelude, the program's own call that led there.
  SourceRange site;
};

/// Exactly one of `function`, `lambda` and `choreography` is set.
struct Closure {
  const sema::FunctionDecl *function = nullptr;
  const sema::LambdaExpr *lambda = nullptr;
  const sema::ChoreoDecl *choreography = nullptr;
  /// The variable by which a choreography calls itself, or null.
  const sema::Variable *self = nullptr;
  Frame captured;
};

} // namespace lamfork::interp

#endif // LAMFORK_INTERPRETER_VALUE_H
