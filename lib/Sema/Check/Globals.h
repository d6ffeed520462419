// The items of a program's files, and which file sees which.

#ifndef LAMFORK_LIB_SEMA_CHECK_GLOBALS_H
#define LAMFORK_LIB_SEMA_CHECK_GLOBALS_H

#include "Check/Scope.h"

#include "llvm/ADT/BitVector.h"

namespace lamfork::sema {

class Globals {
public:
  /// A file with all that it imports plainly, directly or not.
  enum class View : unsigned {};

  Globals(const syntax::Module &module, unsigned mainFile);

  /// What code in `file` sees. The main file's view serves all the files in it.
  View getView(unsigned file) const;
  /// What a named import offers.
  View getView(const syntax::NamedImport &import) const {
    return views.at(import.file);
  }

  void add(Namespace space, StringRef name, Symbol symbol, unsigned file);
  std::optional<Symbol> find(Namespace space, StringRef name, View view) const;
  /// An item called `name` that some view would have beside one in `file`.
  std::optional<Symbol> findClash(Namespace space, StringRef name,
                                  unsigned file) const;
  /// Of all files, in the order of their declarations.
  ArrayRef<StringRef> getNames(Namespace space) const {
    return getTable(space).names;
  }

private:
  struct Entry {
    Symbol symbol;
    unsigned file;
  };
  struct Table {
    llvm::DenseMap<StringRef, SmallVector<Entry, 1>> entries;
    std::vector<StringRef> names;
  };

  void addView(const syntax::Module &module, unsigned root);
  bool isIn(unsigned file, View view) const;
  const Table &getTable(Namespace space) const {
    return space == Namespace::Values ? values : types;
  }

  Table values;
  Table types;
  /// The view that starts from a file, if one is needed.
  llvm::DenseMap<unsigned, View> views;
  /// For each file, the views that it is in.
  std::vector<llvm::BitVector> memberships;
};

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_CHECK_GLOBALS_H
