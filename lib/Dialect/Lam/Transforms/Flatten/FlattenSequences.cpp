// Splits values into words: arrays, strings, location names and sets.

#include "Flattener.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;

Flattener::Slice Flattener::getSlice(Value sequence) {
  const Words &words = flattened[sequence];
  return {words[0], words[1], words[2]};
}

void Flattener::define(Value sequence, Slice slice) {
  flattened[sequence] = {slice.buffer, slice.data, slice.length};
}

Flattener::Slice Flattener::makeConstant(Attribute data, int64_t length) {
  if (length == 0)
    return {NullOp::create(builder, builder.getType<RefType>()),
            NullOp::create(builder, builder.getType<LLVM::LLVMPointerType>()),
            makeInt(0)};
  auto constant = BufferConstantOp::create(builder, data);
  return {constant.getBuffer(), constant.getData(), makeInt(length)};
}

TupleType Flattener::getShape(Type sequence) {
  return representation.getElementLayout(sequence).shape;
}

Flattener::Slice Flattener::allocate(Operation *op, Value length,
                                     Type sequence) {
  auto fresh =
      BufferNewOp::create(builder, length, getSite(op), getShape(sequence));
  return {fresh.getBuffer(), fresh.getData(), length};
}

Flattener::Slice Flattener::own(Operation *op, Slice slice, Type sequence) {
  auto unique =
      BufferOwnOp::create(builder, slice.buffer, slice.data, slice.length,
                          Value(), Value(), getSite(op), getShape(sequence));
  return {unique.getBuffer(), unique.getData(), slice.length};
}

void Flattener::fit(Operation *op, Value extra) {
  Slice slice = getSlice(op->getOperand(0));
  Value result = op->getResult(0);
  auto fitted =
      BufferFitOp::create(builder, slice.buffer, slice.data, slice.length,
                          extra, getSite(op), getShape(result.getType()));
  define(result, Slice{fitted.getBuffer(), fitted.getData(), slice.length});
}

Value Flattener::getAddress(Value data, Value index, Type sequence) {
  Type element = LLVM::LLVMArrayType::get(
      builder.getI8Type(),
      Representation::getElementBytes(getShape(sequence).getTypes()));
  return LLVM::GEPOp::create(builder, data.getType(), element, data, index,
                             LLVM::GEPNoWrapFlags::inbounds |
                                 LLVM::GEPNoWrapFlags::nuw);
}

static Value addOffset(ImplicitLocOpBuilder &builder, Value element,
                       unsigned bytes) {
  if (bytes == 0)
    return element;
  return LLVM::GEPOp::create(builder, element.getType(), builder.getI8Type(),
                             element, ArrayRef<LLVM::GEPArg>{int32_t(bytes)},
                             LLVM::GEPNoWrapFlags::inbounds);
}

Flattener::Words Flattener::loadElement(Slice slice, Value index, Type sequence,
                                        bool moves) {
  ElementLayout layout = representation.getElementLayout(sequence);
  Value address = getAddress(slice.data, index, sequence);
  Words words;
  for (auto [type, offset] : llvm::zip_equal(layout.words, layout.offsets))
    words.push_back(BufferLoadOp::create(
        builder, type, slice.buffer, addOffset(builder, address, offset),
        layout.shape, moves && isa<RefType>(type)));
  if (isa<StringType>(sequence))
    return {
        arith::ExtUIOp::create(builder, builder.getI64Type(), words.front())};
  return words;
}

/// Skips the words that `element` has no value for. `old`, if it is given, is
/// what the slot still contains.
void Flattener::storeElement(Slice slice, Value index, Type sequence,
                             ValueRange element, ValueRange old) {
  ElementLayout layout = representation.getElementLayout(sequence);
  Value address = getAddress(slice.data, index, sequence);
  for (auto [word, value] : llvm::enumerate(element)) {
    if (!value || (!old.empty() && value == old[word] && !isRef(value)))
      continue;
    // A row that was updated where it was need not be put back.
    Value present;
    if (auto own = value.getDefiningOp<BufferOwnOp>();
        own && word + 1 < old.size() &&
        own.getOldData() == old[word + (value == own.getBuffer())])
      present = LLVM::ICmpOp::create(builder, LLVM::ICmpPredicate::eq,
                                     own.getData(), own.getOldData());
    Value stored =
        isa<StringType>(sequence)
            ? arith::TruncIOp::create(builder, builder.getI8Type(), value)
            : value;
    BufferStoreOp::create(builder, slice.buffer,
                          addOffset(builder, address, layout.offsets[word]),
                          stored, layout.shape, present);
  }
}

template <typename Op>
Flattener::Slice Flattener::checkIndex(Op op) {
  Slice slice = getSlice(op.getArray());
  Value index = getWord(op.getIndex());
  if (!op.getUnchecked())
    CheckOp::create(builder,
                    arith::CmpIOp::create(builder, arith::CmpIPredicate::ult,
                                          index, slice.length),
                    "index %ld is out of range for length %ld",
                    ValueRange{index, slice.length}, getSite(op));
  return slice;
}

void Flattener::flatten(StringOp op) {
  define(op, makeConstant(op.getValueAttr(), op.getValue().size()));
}

void Flattener::flatten(StringCompareOp op) {
  flattenCCall(op, LAMFORK_RUNTIME(lamfork_string_compare).name,
               getWords(op.getOperands()));
}

void Flattener::flatten(StringEqualOp op) {
  flattenCCall(op, LAMFORK_RUNTIME(lamfork_string_equal).name,
               getWords(op.getOperands()));
}

void Flattener::flatten(ArrayAllocateOp op) {
  if (!isBuiltBehind(op))
    define(op, allocate(op, getWord(op.getLength()), op.getType()));
}

void Flattener::flatten(ArrayLengthOp op) {
  define(op, getSlice(op.getArray()).length);
}

void Flattener::flatten(ArrayGetOp op) {
  define(op, loadElement(checkIndex(op), getWord(op.getIndex()),
                         op.getArray().getType(),
                         /*moves=*/false));
}

/// Whether nothing happens to the rest of the array before the element's slot
/// is set again. Then no one can see the slot, and it need not be cleared.
static bool isRefilled(ArrayTakeOp take) {
  if (!take || !take.getRest().hasOneUse())
    return false;
  auto set = dyn_cast<ArraySetOp>(*take.getRest().user_begin());
  return set && set->getBlock() == take->getBlock() &&
         set.getArray() == take.getRest() && set.getIndex() == take.getIndex();
}

void Flattener::flatten(ArraySetOp op) {
  Slice slice = getSlice(op.getArray());
  Value index = getWord(op.getIndex());
  Words old;
  if (auto take = op.getArray().getDefiningOp<ArrayTakeOp>();
      isRefilled(take) && take.getRest() == op.getArray()) {
    old = getWords(take.getElement());
  } else {
    slice = own(op, checkIndex(op), op.getType());
    // The old element has no use, so the references in it get released.
    loadElement(slice, index, op.getType(), /*moves=*/true);
  }
  storeElement(slice, index, op.getType(), getWords(op.getElement()), old);
  define(op, slice);
}

void Flattener::flatten(ArrayTakeOp op) {
  Type type = op.getArray().getType();
  Slice slice = own(op, checkIndex(op), type);
  Value index = getWord(op.getIndex());
  define(op.getRest(), slice);
  define(op.getElement(), loadElement(slice, index, type, /*moves=*/true));
  if (isRefilled(op))
    return;
  Words hole;
  for (Type word : representation.getElementLayout(type).words)
    hole.push_back(isa<RefType>(word) ? NullOp::create(builder, word)
                                      : Value());
  storeElement(slice, index, type, hole);
}

void Flattener::flatten(ArraySliceOp op) {
  Slice slice = getSlice(op.getArray());
  Value low = getWord(op.getLow()), high = getWord(op.getHigh());
  if (op.getDrops() &&
      llvm::any_of(getShape(op.getType()), llvm::IsaPred<RefType>))
    slice.buffer = BufferTrimOp::create(builder, slice.buffer, slice.data,
                                        slice.length, low, high);
  slice.data = getAddress(slice.data, low, op.getType());
  slice.length = arith::SubIOp::create(builder, high, low);
  define(op, slice);
}

void Flattener::flatten(ArraySplitOp op) {
  if (!flattened.contains(op.getArray()))
    return recut(op.getArray().getDefiningOp<ArrayAppendOp>(), op);
  Slice whole = getSlice(op.getArray());
  Type type = op.getArray().getType();
  Value index = getWord(op.getIndex());
  Slice left = {whole.buffer, whole.data, index};
  Slice right = {whole.buffer, getAddress(whole.data, index, type),
                 arith::SubIOp::create(builder, whole.length, index)};
  // The bytes of a string are never updated, so its sides can be views.
  if (isa<ArrayType>(type)) {
    auto parts = BufferSplitOp::create(builder, whole.buffer, right.data);
    left.buffer = parts.getLeft();
    right.buffer = parts.getRight();
  }
  define(op.getLeft(), left);
  define(op.getRight(), right);
}

void Flattener::flatten(LocConstantOp op) {
  define(op, makeInt(int64_t{op.getIndex()} + 1));
}

void Flattener::flatten(LocSetOp op) {
  SmallVector<int64_t> constants;
  Words names;
  SmallVector<Slice> sets;
  for (Value part : op.getParts()) {
    if (!isa<LocType>(part.getType())) {
      sets.push_back(getSlice(part));
      continue;
    }
    names.push_back(getWord(part));
    if (auto constant = part.getDefiningOp<LocConstantOp>())
      constants.push_back(int64_t{constant.getIndex()} + 1);
  }
  if (constants.size() == op.getParts().size()) {
    llvm::sort(constants);
    constants.erase(llvm::unique(constants), constants.end());
    return define(op, makeConstant(builder.getI64TensorAttr(constants),
                                   constants.size()));
  }

  Value next = makeInt(names.size());
  Value length = next;
  for (Slice set : sets)
    length = arith::AddIOp::create(builder, length, set.length);
  Slice slice = allocate(op, length, op.getType());
  for (auto [index, name] : llvm::enumerate(names))
    storeElement(slice, makeInt(index), op.getType(), name);
  for (Slice set : sets) {
    BufferCopyOp::create(
        builder, set.length, set.buffer, set.data, slice.buffer,
        getAddress(slice.data, next, op.getType()), getShape(op.getType()));
    next = arith::AddIOp::create(builder, next, set.length);
  }
  slice.length = CCallOp::create(builder, builder.getI64Type(), TypeRange(),
                                 LAMFORK_RUNTIME(lamfork_locset_normalize).name,
                                 ValueRange{slice.buffer, slice.data, length})
                     .getReturned();
  define(op, slice);
}

void Flattener::flatten(LocSetContainsOp op) {
  flattenCCall(op, LAMFORK_RUNTIME(lamfork_locset_contains).name,
               getWords(op.getOperands()));
}
