// How a variable gets from the source to the LLVM dialect: as a call of an
// empty function. The call's location says which variable it is, and the
// function's location has the type.

#ifndef LAMFORK_LIB_BACKEND_DEBUG_MARKS_H
#define LAMFORK_LIB_BACKEND_DEBUG_MARKS_H

#include "mlir/IR/BuiltinAttributes.h"
#include "mlir/IR/Location.h"

namespace lamfork {

/// The empty function. The names of its instances start with this.
inline constexpr llvm::StringLiteral markFunctionName = "debug.variable";

/// On the module, a struct with a member of each type that others only name.
inline constexpr llvm::StringLiteral namedTypesAttrName = "debug.named_types";

struct Mark {
  mlir::StringAttr name;
  /// For a parameter its position, from 1.
  unsigned parameter = 0;
  /// Whether it gives a new value to the variable of that name, if there is
  /// one.
  bool isAssignment = false;

  /// The location for the call, which is at `place`.
  mlir::Location encode(mlir::Location place) const;
  /// Gives nothing for a call that was inlined, as its scope is gone.
  static std::optional<Mark> decode(mlir::Location location);
};

} // namespace lamfork

#endif // LAMFORK_LIB_BACKEND_DEBUG_MARKS_H
