// The relations between types: equality, widening, narrowing and joins.

#ifndef LAMFORK_LIB_SEMA_TYPES_UNIFIER_H
#define LAMFORK_LIB_SEMA_TYPES_UNIFIER_H

#include "lamfork/Sema/Types.h"

#include <deque>
#include <vector>

namespace lamfork::sema {

/// A type that the checker has yet to learn, such as the element type of `[]`.
struct UnknownType : NodeOf<Type, Type::Kind::Unknown> {
  unsigned id;
  /// The expression whose type it is part of.
  SourceRange origin;
  mutable const Type *solution = nullptr;
  /// Whether it is the type of an expression that never yields. Such a type is
  /// `()` unless something else determines it.
  mutable bool diverges;
  /// The number type that it is unless something else determines it, or null.
  mutable const Type *fallback = nullptr;

  bool hasDefault() const { return diverges || fallback; }
};

/// Each relation solves unknowns to make itself hold, and leaves them as they
/// were if it does not. The error type is related to every type.
class Unifier {
public:
  explicit Unifier(TypeContext &types) : types(types) {}

  const Type *makeUnknown(SourceRange origin, bool diverges = false);
  const Type *makeUnknown(SourceRange origin, const Type *fallback);
  /// The id that the next unknown will have.
  unsigned getUnknownCount() const { return unknowns.size(); }

  /// `type` with the solutions put in.
  const Type *resolve(const Type *type);
  /// Gives up on the unknowns in `type` from `firstId` on: each becomes its
  /// fallback, or `()` if it diverges, and otherwise the error type. Returns
  /// the first of the last sort.
  const UnknownType *settle(const Type *type, unsigned firstId);

  bool unify(const Type *left, const Type *right);
  /// Whether a value of type `from` is accepted as a `to`: by widening in the
  /// local layer, and by narrowing in the choreography layer.
  bool convert(const Type *from, const Type *to);
  /// Whether `from` would convert if it had the right holders.
  bool convertIgnoringHolders(const Type *from, const Type *to);
  /// The type that both convert to, or null.
  const Type *join(const Type *left, const Type *right);

  /// The generics of choreography types that were found to be equal.
  ArrayRef<std::pair<const Binder *, const Binder *>> getEquated() const {
    return equated;
  }
  /// Where a solution first outgrew the limit on a type's size, if one did.
  SourceRange takeOverflow() { return std::exchange(overflow, {}); }

private:
  enum class Relation : uint8_t { Equal, Convertible, ConvertibleAnywhere };

  /// Runs `relate`, and undoes what it solved if it fails.
  bool attempt(llvm::function_ref<bool()> relate);
  const Type *follow(const Type *type);
  bool solve(const UnknownType *unknown, const Type *solution);
  bool relate(const Type *from, const Type *to, Relation relation);
  bool relate(ArrayRef<const Type *> from, ArrayRef<const Type *> to,
              Relation relation);
  bool areEqual(const NominalType *left, const NominalType *right);
  bool areEqual(const ChoreoType *left, const ChoreoType *right);
  const Type *joinParts(const Type *left, const Type *right);

  TypeContext &types;
  std::deque<UnknownType> unknowns;
  /// What the current attempt has solved.
  std::vector<const UnknownType *> trail;
  std::vector<std::pair<const Binder *, const Binder *>> equated;
  SourceRange overflow;
};

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_TYPES_UNIFIER_H
