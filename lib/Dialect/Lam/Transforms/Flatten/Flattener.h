// Rewrites the ops on values to ops on their words.

#ifndef LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_FLATTEN_FLATTENER_H
#define LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_FLATTEN_FLATTENER_H

#include "lamfork/ABI/RuntimeFunctions.h"
#include "lamfork/Dialect/Lam/Analysis/Representation.h"
#include "lamfork/Dialect/Lam/IR/LamMemoryOps.h"
#include "lamfork/Dialect/Lam/Utils/ControlFlow.h"
#include "lamfork/Dialect/Lam/Utils/Functions.h"

namespace lamfork::lam {

/// Builds a new body for each function, with the blocks in an order in which
/// every value is flattened before its uses.
class Flattener {
public:
  explicit Flattener(mlir::ModuleOp module);

  mlir::LogicalResult run();

private:
  using Words = llvm::SmallVector<mlir::Value, 3>;

  /// The words of an array, a string or a set.
  struct Slice {
    mlir::Value buffer, data, length;
  };

  // Flatten.cpp: functions and control flow.
  mlir::LogicalResult flattenFunction(mlir::func::FuncOp function);
  mlir::LogicalResult flattenOp(mlir::Operation *op);
  void flattenBranch(mlir::Operation *op);
  void flattenForeign(mlir::Operation *op);
  void flatten(AbsentOp op);

  // FlattenCalls.cpp: calls and closures.
  void flattenCall(mlir::Operation *op, llvm::StringRef callee);
  void flattenCCall(mlir::Operation *op, llvm::StringRef callee,
                    mlir::ValueRange args);
  mlir::FlatSymbolRefAttr getClosureEntry(ClosureOp closure);
  void flatten(CallOp op);
  void flatten(ApplyOp op);
  void flatten(ClosureOp op);
  void flatten(BundleOp op);
  void flatten(BundleGetOp op);
  void flatten(RuntimeCallOp op);
  void flatten(ExternCallOp op);
  void flatten(PanicOp op);

  // FlattenDivisions.cpp
  mlir::Value checkDivisor(mlir::Operation *op);
  mlir::Value getSafeDivisor(mlir::Operation *op, mlir::Value &isMinusOne);
  void flatten(DivOp op);
  void flatten(RemOp op);

  // FlattenGlobals.cpp
  void declareSlots();
  void defineInitAndFini();
  void flatten(GlobalGetOp op);

  // FlattenData.cpp: tuples, structs and enums.
  void construct(mlir::Operation *op, unsigned tag);
  Words project(mlir::Value whole, unsigned tag, unsigned index);
  Words replaceField(mlir::Value record, unsigned index, mlir::ValueRange field,
                     Words &old);
  void flatten(TupleMakeOp op) { construct(op, 0); }
  void flatten(StructMakeOp op) { construct(op, 0); }
  void flatten(VariantMakeOp op) { construct(op, op.getTag()); }
  void flatten(TupleGetOp op);
  void flatten(StructGetOp op);
  void flatten(StructSetOp op);
  void flatten(StructTakeOp op);
  void flatten(VariantTagOp op);
  void flatten(VariantPayloadOp op);

  // FlattenSequences.cpp: arrays, strings, names and sets.
  Slice getSlice(mlir::Value sequence);
  void define(mlir::Value sequence, Slice slice);
  Slice makeConstant(mlir::Attribute data, int64_t length);
  Slice allocate(mlir::Operation *op, mlir::Value length, mlir::Type sequence);
  Slice own(mlir::Operation *op, Slice slice, mlir::Type sequence);
  void fit(mlir::Operation *op, mlir::Value extra);
  mlir::TupleType getShape(mlir::Type sequence);
  mlir::Value getAddress(mlir::Value data, mlir::Value index,
                         mlir::Type sequence);
  Words loadElement(Slice slice, mlir::Value index, mlir::Type sequence,
                    bool moves);
  void storeElement(Slice slice, mlir::Value index, mlir::Type sequence,
                    mlir::ValueRange element, mlir::ValueRange old = {});
  template <typename Op>
  Slice checkIndex(Op op);
  void flatten(StringOp op);
  void flatten(StringCompareOp op);
  void flatten(StringEqualOp op);
  void flatten(ArrayAllocateOp op);
  void flatten(ArrayLengthOp op);
  void flatten(ArrayGetOp op);
  void flatten(ArraySetOp op);
  void flatten(ArrayTakeOp op);
  void flatten(ArraySliceOp op);
  void flatten(ArraySplitOp op);
  void flatten(ArrayReserveOp op) { fit(op, getWord(op.getExtra())); }
  void flatten(ArrayCompactOp op) { fit(op, makeInt(0)); }
  void flatten(LocConstantOp op);
  void flatten(LocSetOp op);
  void flatten(LocSetContainsOp op);

  // FlattenAppends.cpp
  Slice grow(mlir::Operation *op, Slice slice, mlir::Value extra);
  void appendElements(mlir::Operation *op, mlir::ValueRange elements);
  void appendRoom(ArrayAppendOp op, ArrayAllocateOp blank);
  void appendText(ArrayAppendOp op);
  void recut(ArrayAppendOp join, ArraySplitOp split);
  bool isBuiltBehind(mlir::Operation *source);
  void flatten(ArrayPushOp op) { appendElements(op, op.getElement()); }
  void flatten(ArrayAppendOp op);

  // FlattenHints.cpp
  void deny(mlir::Value hint);
  void flatten(ArrayIsUniqueOp op);
  void flatten(ArrayAdjoinsOp op);
  void flatten(ArrayPrefetchOp op);
  void flatten(ArrayAbsorbOp op);
  void flatten(ClosureMayReuseOp op) { deny(op); }
  void flatten(ClosureOnlyAddsOp op) { deny(op); }
  void flatten(AddIfIntegersOp op);

  // FlattenLiterals.cpp: arrays whose elements are listed.
  void flatten(ArrayMakeOp op);

  Words getWords(mlir::ValueRange values);
  mlir::Value getWord(mlir::Value value) { return flattened[value].front(); }
  void define(mlir::Value value, mlir::ValueRange words) {
    flattened[value] = words;
  }
  /// Deals out `words` to the values that they stand for.
  void defineAll(mlir::ValueRange values, mlir::ValueRange words);
  llvm::SmallVector<mlir::Type> getWordTypes(mlir::TypeRange types);
  mlir::Value getSite(mlir::Operation *op);
  mlir::Value makeInt(int64_t value);
  Words makeNulls(mlir::TypeRange types);

  mlir::ModuleOp module;
  mlir::SymbolTable symbols;
  FunctionFactory factory;
  Representation representation;
  mlir::ImplicitLocOpBuilder builder;

  llvm::DenseMap<mlir::Value, Words> flattened;
  llvm::DenseMap<mlir::Block *, mlir::Block *> newBlocks;
  llvm::DenseMap<mlir::StringAttr, llvm::SmallVector<SlotOp>> slots;
  llvm::DenseMap<mlir::Type, unsigned> bundleSizes;
  /// The code of closures, by function and number of captured words.
  llvm::DenseMap<std::pair<mlir::Attribute, unsigned>, mlir::func::FuncOp>
      entries;
};

} // namespace lamfork::lam

#endif // LAMFORK_LIB_DIALECT_LAM_TRANSFORMS_FLATTEN_FLATTENER_H
