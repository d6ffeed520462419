// What is left of choreographic types at run time.
//
// A type has the same form at every location; the parts that a location does
// not hold are `lam.absent`. So a thread can inherit a value from its parent,
// and generic code can pass one on, without knowing who holds which part.

#ifndef LAMFORK_LIB_CONVERSION_CHORTONET_ERASURE_H
#define LAMFORK_LIB_CONVERSION_CHORTONET_ERASURE_H

#include "lamfork/Dialect/Chor/IR/ChorOps.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"

namespace lamfork::epp {

mlir::Type eraseType(mlir::Type type);

/// The type of the name or set that a parameter stands for.
mlir::Type getNameType(chor::GenericAttr generic);

/// A closure takes the names for its parameters, and then every input.
lam::FnType eraseSignature(chor::FnType type);

/// The type parameters among `generics`, and the types among `arguments`.
mlir::ArrayAttr getTypeParameters(mlir::MLIRContext *context,
                                  llvm::ArrayRef<chor::GenericAttr> generics);
llvm::SmallVector<mlir::Type> eraseTypeArguments(mlir::ArrayAttr arguments);

/// Those who need a value of `type` at run time. Nobody needs a unit.
chor::SetAttr getKeepers(mlir::Type type);

/// Replaces the declaration by a `lam.enum` of the same name.
void eraseEnum(chor::EnumOp declaration);

} // namespace lamfork::epp

#endif // LAMFORK_LIB_CONVERSION_CHORTONET_ERASURE_H
