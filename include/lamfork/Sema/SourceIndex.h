// What an editor asks about a program. It outlives the trees, and is there even
// if the program has errors.

#ifndef LAMFORK_SEMA_SOURCEINDEX_H
#define LAMFORK_SEMA_SOURCEINDEX_H

#include "lamfork/Basic/SourceManager.h"

#include <string>
#include <vector>

namespace lamfork {

struct SourceIndex {
  enum class Kind : uint8_t {
    Location,
    Constant,
    Alias,
    Struct,
    Enum,
    Field,
    Variant,
    Function,
    Choreography,
    Variable,
    Import,
  };

  /// A name in the source, where it is declared or used.
  struct Occurrence {
    std::string name;
    Kind kind = Kind::Variable;
    SourceRange range;
    /// Invalid for what is built in.
    SourceRange definition;
    /// Its declaration in the language's syntax, such as `let x: Int@A`.
    std::string declaration;
    /// A sentence on who holds it or what it stands for, or empty.
    std::string remark;
    /// For a variable of a choreography, its type and its owners.
    std::string type, owners;
    /// Whether C code knows it by this name.
    bool isLinked = false;
  };

  /// An item, or a field or variant of one.
  struct Outline {
    Kind kind;
    std::string name;
    SourceRange range;
    SourceRange nameRange;
    std::vector<Outline> children;
  };

  /// The prelude's own are left out of both.
  std::vector<Occurrence> occurrences;
  std::vector<Outline> items;

  /// Set before checking: a name that stands where the user is typing.
  std::string hole;
  /// What could stand in place of the hole.
  std::vector<Occurrence> candidates;
};

} // namespace lamfork

#endif // LAMFORK_SEMA_SOURCEINDEX_H
