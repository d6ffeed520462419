// The names that types can mention, and sets of locations.

#ifndef LAMFORK_SEMA_LOCATIONSET_H
#define LAMFORK_SEMA_LOCATIONSET_H

#include "lamfork/Basic/SourceManager.h"

#include <string>

namespace lamfork::sema {

struct Binder;

/// `all`, or a union of locations and set variables. TypeContext interns the
/// names, so `==` says whether two sets are written alike.
class LocationSet {
public:
  /// The empty set.
  LocationSet() = default;
  static LocationSet all() { return LocationSet({}, true); }

  bool isAll() const { return everyone; }
  bool isEmpty() const { return !everyone && names.empty(); }
  /// Whether it has neither `all` nor an `anyset` variable.
  bool isFinite() const;
  /// Distinct, in the order of their ids. `all` has none.
  ArrayRef<const Binder *> getNames() const { return names; }
  /// Whether the name itself stands in the set.
  bool has(const Binder *name) const;

  bool operator==(const LocationSet &other) const {
    return everyone == other.everyone && names.data() == other.names.data();
  }

private:
  friend class TypeContext;
  LocationSet(ArrayRef<const Binder *> names, bool everyone)
      : names(names), everyone(everyone) {}

  ArrayRef<const Binder *> names;
  bool everyone = false;
};

/// The types that a type parameter is confined to.
enum class NumberClass : uint8_t {
  None,     ///< `[T]`, which takes any local type
  Any,      ///< `[T: number]`
  Integers, ///< `[T: integer]`, in the prelude only
  Floats,   ///< `[T: float]`, likewise
};

/// A location, a set variable or a type parameter. Each place that binds one
/// has its own object.
struct Binder {
  enum class Kind : uint8_t {
    Declared,    ///< `locations A;`
    Thread,      ///< `let w = l.fork();`
    LetLoc,      ///< `let loc v = c;`
    LetLocSet,   ///< `let locset S = c;`
    Group,       ///< `let locset W = l.fork(n);`
    LocParam,    ///< `[l: loc]`
    LocSetParam, ///< `[S: locset]`
    AnySetParam, ///< `[S: anyset]`
    TypeParam,   ///< `[T]`
    ChoreoParam, ///< `[X: type@S]`
  };

  Kind kind;
  StringRef name;
  SourceRange range;
  /// Unique in the program. A name in a body has a greater id than every name
  /// that is in scope where it is bound.
  unsigned id = 0;
  /// The position among the declared locations, or in its list of generics.
  unsigned index = 0;
  /// The candidates of a LetLoc or LetLocSet, and the `S` of a ChoreoParam.
  LocationSet bound;
  NumberClass numbers = NumberClass::None;
  /// Whether it is `Int` or `Float` where nothing determines it, as the
  /// prelude's are.
  bool hasDefault = false;

  bool isType() const { return kind >= Kind::TypeParam; }
  bool isNumber() const { return numbers != NumberClass::None; }
  bool isForked() const { return kind == Kind::Thread || kind == Kind::Group; }
  bool isLet() const { return kind == Kind::LetLoc || kind == Kind::LetLocSet; }
  /// Whether it stands for one location, rather than for a set or a type.
  bool isLocation() const {
    return kind <= Kind::LetLoc || kind == Kind::LocParam;
  }
};

/// The language's "inside": each name stands in `outer`, or is bound by
/// `let loc` or `let locset` and has a bound that is inside `outer`.
bool isInside(const Binder *name, LocationSet outer);
bool isInside(LocationSet inner, LocationSet outer);

/// Whether the set is sure to have no two members.
bool isAtMostOne(LocationSet set);

/// The set as a program would write it: `A`, `{A, B}` or `all`.
std::string toString(LocationSet set);

} // namespace lamfork::sema

#endif // LAMFORK_SEMA_LOCATIONSET_H
