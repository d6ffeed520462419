// What names stand for, and the tables that hold them.

#ifndef LAMFORK_LIB_SEMA_CHECK_SCOPE_H
#define LAMFORK_LIB_SEMA_CHECK_SCOPE_H

#include "lamfork/Sema/Program.h"
#include "lamfork/Syntax/Tree.h"
#include "llvm/ADT/DenseMap.h"

#include <variant>

namespace lamfork::sema {

enum class Progress : uint8_t { NotStarted, Started, Done };

/// A constant or an alias is resolved when it is first needed.
struct Constant {
  const syntax::ConstItem *syntax;
  ConstDecl *decl;
  Progress progress = Progress::NotStarted;
};

struct Alias {
  const syntax::AliasItem *syntax;
  ArrayRef<const Binder *> generics;
  const Type *type = nullptr;
  Progress progress = Progress::NotStarted;
};

/// A function of the prelude that no declaration can describe. It stands for
/// `_name`, or for `_nameInt` and so on by the type of its first argument.
struct Builtin {
  StringRef name;
  /// What it takes, to complete "`len` takes ...".
  StringRef takes;
  /// Its declaration as an editor shows it.
  StringRef declaration;
  StringRef summary = {};
};

/// An item of which a syntax error left only the name.
struct Broken {};

struct Symbol {
  /// `Type::Kind` is for the numbers, Bool, String and Array.
  std::variant<Broken, const Variable *, const Binder *, Constant *,
               const FunctionDecl *, const Builtin *, const ChoreoDecl *,
               const Variant *, const Field *, const TypeDecl *, Alias *,
               const syntax::NamedImport *, Type::Kind>
      meaning;
  /// Where it is declared; invalid if it is built in.
  SourceRange range;

  /// The meaning if it is a pointer to T, and otherwise null.
  template <typename T>
  T *get() const {
    auto *found = std::get_if<T *>(&meaning);
    return found ? *found : nullptr;
  }
  bool isBroken() const { return std::holds_alternative<Broken>(meaning); }
  /// A noun with its article, such as "a constant".
  StringRef describe() const;
};

/// One namespace. A name may shadow an earlier one until it is dropped.
class Scope {
public:
  struct Entry {
    StringRef name;
    Symbol symbol;
    /// The position of the entry that it shadows, plus one.
    size_t shadowed;
  };

  void add(StringRef name, Symbol symbol);
  /// The latest entry for `name`, if its position is at least `first`.
  std::optional<Symbol> find(StringRef name, size_t first = 0) const;
  size_t size() const { return entries.size(); }
  /// Drops the entries from position `size` on.
  void truncate(size_t size);
  ArrayRef<Entry> getEntries() const { return entries; }

private:
  std::vector<Entry> entries;
  llvm::SmallDenseMap<StringRef, size_t> latest;
};

enum class Namespace : uint8_t { Values, Types };

struct Namespaces {
  Scope values;
  Scope types;

  Scope &operator[](Namespace space) {
    return space == Namespace::Values ? values : types;
  }
};

/// Finds the candidate that is most likely meant by a misspelt name.
class SpellChecker {
public:
  explicit SpellChecker(StringRef name) : name(name) {}

  void consider(StringRef candidate);
  /// Empty if none is close.
  StringRef getBest() const { return best; }

private:
  StringRef name;
  StringRef best;
  unsigned bestCost = ~0U;
};

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_SCOPE_H
