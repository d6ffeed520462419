// What a library shows to C and to Python, and the files that say so.

#ifndef LAMFORK_LIBRARY_INTERFACE_H
#define LAMFORK_LIBRARY_INTERFACE_H

#include "lamfork/Sema/Program.h"

#include <deque>
#include <string>
#include <vector>

namespace lamfork::library {

/// A number type, `Bool` or a struct of them.
struct PlainType {
  struct Field {
    std::string name;
    std::string cName;
    const PlainType *type;
    std::string comment;
  };

  bool isStruct() const { return !fields.empty(); }

  std::string name;
  std::string cName;
  std::vector<Field> fields;
  std::string comment;
};

/// A parameter, or one member of a result.
struct Value {
  enum class Shape : uint8_t { Single, Array, String };

  bool hasLength() const { return shape != Shape::Single; }

  Shape shape;
  /// Its own type or that of its elements. Null for a string.
  const PlainType *type;
  std::string name;
  std::string cName;
};

struct Function {
  std::string name;
  std::string cName;
  /// The symbol of the generated code that takes the arguments and calls it.
  std::string entry;
  std::vector<Value> parameters;
  std::vector<Value> results;
  std::string comment;
};

struct Interface {
  /// The names that the library defines for its host.
  std::vector<std::string> getSymbols() const;

  std::string prefix;
  /// A struct comes after the types of its fields.
  std::deque<PlainType> types;
  std::vector<Function> functions;
};

/// Describes the exports of `program`, whose main file has the name `stem`.
Interface describeExports(const sema::Program &program,
                          const SourceManager &sources, StringRef stem);

std::string writeHeader(const Interface &interface);

/// The C source that defines what the header declares.
std::string writeWrappers(const Interface &interface);

/// A module that loads the shared library `libraryFile` from its own folder.
std::string writePythonModule(const Interface &interface,
                              StringRef libraryFile);

} // namespace lamfork::library

#endif // LAMFORK_LIBRARY_INTERFACE_H
