// The `chor` dialect with its attributes and types.

#ifndef LAMFORK_DIALECT_CHOR_IR_CHORTYPES_H
#define LAMFORK_DIALECT_CHOR_IR_CHORTYPES_H

#include "mlir/IR/BuiltinAttributes.h"
#include "mlir/IR/BuiltinTypes.h"
#include "mlir/IR/Dialect.h"
#include "mlir/IR/OpImplementation.h"

#include "lamfork/Dialect/Chor/IR/ChorDialect.h.inc"
#include "lamfork/Dialect/Chor/IR/ChorEnums.h.inc"

#define GET_ATTRDEF_CLASSES
#include "lamfork/Dialect/Chor/IR/ChorAttributes.h.inc"

#define GET_TYPEDEF_CLASSES
#include "lamfork/Dialect/Chor/IR/ChorTypes.h.inc"

namespace lamfork::chor {

using NameVisitor = llvm::function_ref<void(mlir::StringAttr)>;

/// Whether `type` is a type of this dialect, or a tuple of such types.
bool isChoreographicType(mlir::Type type);

/// Those who have a share of a value of a choreographic type.
SetAttr getOwners(mlir::Type type);

/// Calls `visit` on each location and set variable that is free in a type, or
/// in a set, a type attribute or an array of those.
void forEachName(mlir::Type type, NameVisitor visit);
void forEachName(mlir::Attribute attribute, NameVisitor visit);

/// A name as the source spells it. A suffix such as `.1` tells apart names
/// that shadow each other there.
inline llvm::StringRef getSourceName(mlir::StringAttr name) {
  return name.getValue().split('.').first;
}

} // namespace lamfork::chor

#endif // LAMFORK_DIALECT_CHOR_IR_CHORTYPES_H
