// Splits values into words: arrays, strings, location names and sets.

#include "Flattener.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/IR/Matchers.h"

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

Flattener::Slice Flattener::allocate(Operation *op, Value length,
                                     TupleType shape) {
  auto fresh = BufferNewOp::create(builder, length, getSite(op), shape);
  return {fresh.getBuffer(), fresh.getData(), length};
}

Flattener::Slice Flattener::own(Operation *op, Slice slice, TupleType shape,
                                Value extra) {
  auto unique =
      BufferOwnOp::create(builder, slice.buffer, slice.data, slice.length,
                          extra, Value(), getSite(op), shape);
  return {unique.getBuffer(), unique.getData(),
          extra ? arith::AddIOp::create(builder, slice.length, extra)
                : slice.length};
}

Value Flattener::getAddress(Value data, Value index, TupleType shape) {
  Type element = LLVM::LLVMArrayType::get(
      builder.getI8Type(), Representation::getElementBytes(shape.getTypes()));
  return LLVM::GEPOp::create(builder, data.getType(), element, data, index,
                             LLVM::GEPNoWrapFlags::inbounds |
                                 LLVM::GEPNoWrapFlags::nuw);
}

static Value getWordAddress(ImplicitLocOpBuilder &builder, Value element,
                            int32_t word) {
  if (word == 0)
    return element;
  return LLVM::GEPOp::create(builder, element.getType(), builder.getI64Type(),
                             element, ArrayRef<LLVM::GEPArg>{word},
                             LLVM::GEPNoWrapFlags::inbounds);
}

Flattener::Words Flattener::loadElement(Slice slice, Value index, Type sequence,
                                        bool moves) {
  TupleType shape = representation.getElementWords(sequence);
  Value address = getAddress(slice.data, index, shape);
  Words words;
  for (auto [word, type] : llvm::enumerate(shape))
    words.push_back(BufferLoadOp::create(builder, type, slice.buffer,
                                         getWordAddress(builder, address, word),
                                         shape, moves && isa<RefType>(type)));
  if (isa<StringType>(sequence))
    return {
        arith::ExtUIOp::create(builder, builder.getI64Type(), words.front())};
  return words;
}

/// Skips the words that `element` has no value for. `old`, if it is given, is
/// what the slot still contains.
void Flattener::storeElement(Slice slice, Value index, Type sequence,
                             ValueRange element, ValueRange old) {
  TupleType shape = representation.getElementWords(sequence);
  Value address = getAddress(slice.data, index, shape);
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
                          getWordAddress(builder, address, word), stored, shape,
                          present);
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
  flattenCCall(op, "lamfork_string_compare", getWords(op.getOperands()));
}

void Flattener::flatten(StringEqualOp op) {
  flattenCCall(op, "lamfork_string_equal", getWords(op.getOperands()));
}

/// The elements as dense data, if each is one constant word.
static Attribute getConstantElements(ValueRange words, TupleType shape) {
  if (shape.size() != 1 ||
      !(shape.getType(0).isInteger(64) || shape.getType(0).isF64()))
    return {};
  SmallVector<Attribute> values(words.size());
  for (auto [word, value] : llvm::zip(words, values))
    if (!matchPattern(word, m_Constant(&value)))
      return {};
  return DenseElementsAttr::get(
      RankedTensorType::get(static_cast<int64_t>(values.size()),
                            shape.getType(0)),
      values);
}

void Flattener::flatten(ArrayMakeOp op) {
  TupleType shape = representation.getElementWords(op.getType());
  int64_t length = op.getElements().size();
  Attribute data = getConstantElements(getWords(op.getElements()), shape);
  if (data || length == 0)
    return define(op, makeConstant(data, length));
  Slice slice = allocate(op, makeInt(length), shape);
  for (auto [index, element] : llvm::enumerate(op.getElements()))
    storeElement(slice, makeInt(index), op.getType(), getWords(element));
  define(op, slice);
}

void Flattener::flatten(ArrayAllocateOp op) {
  define(op, allocate(op, getWord(op.getLength()),
                      representation.getElementWords(op.getType())));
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
    slice =
        own(op, checkIndex(op), representation.getElementWords(op.getType()));
    // The old element has no use, so the references in it get released.
    loadElement(slice, index, op.getType(), /*moves=*/true);
  }
  storeElement(slice, index, op.getType(), getWords(op.getElement()), old);
  define(op, slice);
}

void Flattener::flatten(ArrayTakeOp op) {
  Type type = op.getArray().getType();
  TupleType shape = representation.getElementWords(type);
  Slice slice = own(op, checkIndex(op), shape);
  Value index = getWord(op.getIndex());
  define(op.getRest(), slice);
  define(op.getElement(), loadElement(slice, index, type, /*moves=*/true));
  if (isRefilled(op))
    return;
  Words hole;
  for (Type word : shape)
    hole.push_back(isa<RefType>(word) ? NullOp::create(builder, word)
                                      : Value());
  storeElement(slice, index, type, hole);
}

void Flattener::flatten(ArraySliceOp op) {
  Slice slice = getSlice(op.getArray());
  Value low = getWord(op.getLow());
  slice.data =
      getAddress(slice.data, low, representation.getElementWords(op.getType()));
  slice.length = arith::SubIOp::create(builder, getWord(op.getHigh()), low);
  define(op, slice);
}

void Flattener::flatten(ArrayPushOp op) {
  Slice old = getSlice(op.getArray());
  Slice slice =
      own(op, old, representation.getElementWords(op.getType()), makeInt(1));
  storeElement(slice, old.length, op.getType(), getWords(op.getElement()));
  define(op, slice);
}

void Flattener::flatten(ArrayAppendOp op) {
  Slice prefix = getSlice(op.getArray());
  Slice suffix = getSlice(op.getSuffix());
  if (matchPattern(prefix.length, m_Zero()))
    return define(op, suffix);
  TupleType shape = representation.getElementWords(op.getType());
  Slice slice = own(op, prefix, shape, suffix.length);
  BufferCopyOp::create(builder, suffix.length, suffix.buffer, suffix.data,
                       slice.buffer,
                       getAddress(slice.data, prefix.length, shape), shape);
  define(op, slice);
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

  TupleType shape = representation.getElementWords(op.getType());
  Value next = makeInt(names.size());
  Value length = next;
  for (Slice set : sets)
    length = arith::AddIOp::create(builder, length, set.length);
  Slice slice = allocate(op, length, shape);
  for (auto [index, name] : llvm::enumerate(names))
    storeElement(slice, makeInt(index), op.getType(), name);
  for (Slice set : sets) {
    BufferCopyOp::create(builder, set.length, set.buffer, set.data,
                         slice.buffer, getAddress(slice.data, next, shape),
                         shape);
    next = arith::AddIOp::create(builder, next, set.length);
  }
  slice.length = CCallOp::create(builder, builder.getI64Type(), TypeRange(),
                                 "lamfork_locset_normalize",
                                 ValueRange{slice.buffer, slice.data, length})
                     .getReturned();
  define(op, slice);
}

void Flattener::flatten(LocSetContainsOp op) {
  flattenCCall(op, "lamfork_locset_contains", getWords(op.getOperands()));
}
