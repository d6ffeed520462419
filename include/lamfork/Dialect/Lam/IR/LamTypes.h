// The lam dialect, its types, and substitution of type parameters.

#ifndef LAMFORK_DIALECT_LAM_IR_LAMTYPES_H
#define LAMFORK_DIALECT_LAM_IR_LAMTYPES_H

#include "mlir/IR/BuiltinAttributes.h"
#include "mlir/IR/BuiltinTypes.h"
#include "mlir/IR/Dialect.h"
#include "mlir/IR/TypeRange.h"

#include "lamfork/Dialect/Lam/IR/LamDialect.h.inc"

#define GET_TYPEDEF_CLASSES
#include "lamfork/Dialect/Lam/IR/LamTypes.h.inc"

namespace lamfork::lam {

/// The type of the elements of an array, string or set; null for other types.
mlir::Type getSequenceElementType(mlir::Type sequence);

/// `!lam.array<!lam.loc>`.
ArrayType getLocArrayType(mlir::MLIRContext *context);

/// Whether `type` is `f32`, `f64`, or an integer of 8 to 64 bits: signless for
/// a signed number, or unsigned.
bool isNumber(mlir::Type type);

/// The type with which `arith` computes on a `type`: itself, unless unsigned.
mlir::Type getSignless(mlir::Type type);

/// Whether `type` is `tuple<>`.
bool isUnit(mlir::Type type);

/// Replaces the type parameters named in `params` with `args`, all at once.
/// Parameters beyond the last argument stay, and `params` may be null.
mlir::Type substitute(mlir::Type type, mlir::ArrayAttr params,
                      mlir::TypeRange args);

/// The type of a closure with this signature that is generic over the named
/// parameters: a `forall`, or `signature` itself if there are none.
mlir::Type generalize(FnType signature, llvm::ArrayRef<mlir::Attribute> params);

/// The signature of a `fn` or `forall` type for the given type arguments; null
/// if their number is wrong or `callable` is neither.
FnType instantiate(mlir::Type callable, mlir::TypeRange args);

/// The types in an array of type attributes.
llvm::SmallVector<mlir::Type> getTypes(mlir::ArrayAttr types);

} // namespace lamfork::lam

#endif // LAMFORK_DIALECT_LAM_IR_LAMTYPES_H
