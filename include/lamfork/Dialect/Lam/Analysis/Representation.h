// How the values of each type are stored.

#ifndef LAMFORK_DIALECT_LAM_ANALYSIS_REPRESENTATION_H
#define LAMFORK_DIALECT_LAM_ANALYSIS_REPRESENTATION_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/SymbolTable.h"

#include <memory>

namespace lamfork::lam {

/// One variant of an enum, or the only one of a struct or tuple.
struct VariantShape {
  /// The words of all its members, in order.
  mlir::TupleType words;
  /// Member `i` has the words from `starts[i]` up to `starts[i + 1]`.
  llvm::SmallVector<unsigned> starts;
  /// Unless it is boxed, where each word is among those of the whole value.
  llvm::SmallVector<unsigned> slots;
};

/// How a tuple, struct or enum is stored.
struct DataShape {
  /// Whether the value is a reference to a cell that holds a variant's words.
  /// If not, it is the tag, when there are several variants, and then slots
  /// that the variants share; those that a variant does not use are zero.
  bool isBoxed = false;
  /// The variant of a boxed value that null stands for, if one has no words.
  std::optional<unsigned> nullTag;
  llvm::SmallVector<VariantShape, 1> variants;
  /// The words of the whole value.
  mlir::TupleType words;
};

/// How one element of a sequence is stored.
struct ElementLayout {
  /// The types of its words; for a string, one `i8`.
  llvm::SmallVector<mlir::Type, 3> words;
  /// Where each starts, in bytes.
  llvm::SmallVector<unsigned, 3> offsets;
  /// What the ops on buffers know it by.
  mlir::TupleType shape;
};

/// Splits types into words: numbers, truth values, `!lam.ref` and `!llvm.ptr`.
/// A sequence is its buffer, the address of its first element, and its length.
class Representation {
public:
  /// Data that would have more words is boxed, as is data that contains
  /// itself. A struct of numbers never is, so that an array of it is C's.
  static constexpr unsigned maxUnboxedWords = 16;

  /// Marks a module in which wide structs of numbers are not boxed. They are in
  /// flattened IR of format version 1.
  static constexpr llvm::StringLiteral wideStructsAttrName = "lam.wide_structs";

  Representation(mlir::ModuleOp module, const mlir::SymbolTable &symbols);

  llvm::ArrayRef<mlir::Type> getWords(mlir::Type type);

  /// An element without references is laid out as a C struct of its words.
  ElementLayout getElementLayout(mlir::Type sequence);

  /// The size of an element of this shape.
  static unsigned getElementBytes(mlir::TypeRange shape);

  /// Whether an element of `sequence` could refer to a sequence of that type.
  bool mayContainItself(mlir::Type sequence);

  /// The shape of a tuple, struct or enum.
  const DataShape &getShape(mlir::Type type);

  /// The first type that had no representation, such as a type parameter. It
  /// was given one word, so that its user could go on to report it.
  mlir::Type getInvalidType() const { return invalidType; }

private:
  mlir::TupleType computeWords(mlir::Type type);
  llvm::ArrayRef<mlir::Type> getStoredWords(mlir::Type type);
  DataShape computeShape(mlir::Type type);
  bool isRecursive(mlir::Type type) const;
  mlir::TupleType reject(mlir::Type type);

  mlir::MLIRContext *context;
  const mlir::SymbolTable &symbols;
  bool hasWideStructs;
  llvm::DenseMap<mlir::Type, bool> selfContaining;
  llvm::DenseSet<mlir::Attribute> recursiveNames;
  llvm::DenseMap<mlir::Type, mlir::TupleType> words;
  llvm::DenseMap<mlir::Type, std::unique_ptr<DataShape>> shapes;
  mlir::Type invalidType;
};

} // namespace lamfork::lam

#endif // LAMFORK_DIALECT_LAM_ANALYSIS_REPRESENTATION_H
