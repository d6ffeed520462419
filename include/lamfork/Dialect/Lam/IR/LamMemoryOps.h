// The ops of the lam dialect that work on heap objects.

#ifndef LAMFORK_DIALECT_LAM_IR_LAMMEMORYOPS_H
#define LAMFORK_DIALECT_LAM_IR_LAMMEMORYOPS_H

#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "mlir/Dialect/LLVMIR/LLVMTypes.h"

namespace lamfork::lam {

/// Marks a call that must take no stack. A return of its results follows it.
inline constexpr llvm::StringLiteral tailAttrName = "lam.tail";

/// Marks a function that closures can hold as their code.
inline constexpr llvm::StringLiteral entryAttrName = "lam.entry";

/// Of such a function, names its twin that does not consume the closure.
inline constexpr llvm::StringLiteral borrowingEntryAttrName =
    "lam.borrowing_entry";

/// Whether a value of this type is stored as it is, in at most one word.
bool isWord(mlir::Type type);

/// Whether these are the words of an element, or one struct of numbers.
bool isElementShape(mlir::TupleType shape);

inline bool isRef(mlir::Value value) {
  return llvm::isa<RefType>(value.getType());
}

} // namespace lamfork::lam

#define GET_OP_CLASSES
#include "lamfork/Dialect/Lam/IR/LamMemoryOps.h.inc"

#endif // LAMFORK_DIALECT_LAM_IR_LAMMEMORYOPS_H
