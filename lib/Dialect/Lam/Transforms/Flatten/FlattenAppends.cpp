// Splits values into words: the ops that lengthen an array or a string.

#include "Flattener.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/IR/Matchers.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;

Flattener::Slice Flattener::grow(Operation *op, Slice slice, Value extra) {
  Type sequence = op->getResult(0).getType();
  auto grown =
      BufferGrowOp::create(builder, slice.buffer, slice.data, slice.length,
                           extra, Value(), getSite(op), getShape(sequence),
                           representation.mayContainItself(sequence));
  return {grown.getBuffer(), grown.getData(),
          arith::AddIOp::create(builder, slice.length, extra)};
}

void Flattener::appendElements(Operation *op, ValueRange elements) {
  Value result = op->getResult(0);
  Slice old = getSlice(op->getOperand(0));
  Slice slice = grow(op, old, makeInt(elements.size()));
  for (auto [offset, element] : llvm::enumerate(elements)) {
    Value index = old.length;
    if (offset != 0)
      index = arith::AddIOp::create(builder, index, makeInt(offset));
    storeElement(slice, index, result.getType(), getWords(element));
  }
  define(result, slice);
}

/// The elements are set later, so the room cannot be behind a shared buffer.
void Flattener::appendRoom(ArrayAppendOp op, ArrayAllocateOp blank) {
  // This is too much for any memory, yet its size in bytes cannot overflow.
  static constexpr int64_t tooLong = int64_t(1) << 48;
  Slice old = getSlice(op.getArray());
  Value length = getWord(blank.getLength());
  CheckOp::create(builder,
                  arith::CmpIOp::create(builder, arith::CmpIPredicate::sge,
                                        length, makeInt(0)),
                  "the length %ld is negative", length, getSite(blank));
  auto grown = BufferOwnOp::create(
      builder, old.buffer, old.data, old.length,
      arith::MinSIOp::create(builder, length, makeInt(tooLong)), Value(),
      getSite(blank), getShape(op.getType()));
  define(op, Slice{grown.getBuffer(), grown.getData(),
                   arith::AddIOp::create(builder, old.length, length)});
}

/// Whether the array that `source` makes is only appended to another, and can
/// do without a buffer of its own.
bool Flattener::isBuiltBehind(Operation *source) {
  static constexpr unsigned maxElements = 7;
  auto append = source->hasOneUse()
                    ? dyn_cast<ArrayAppendOp>(*source->user_begin())
                    : nullptr;
  if (!append || append.getSuffix() != source->getResult(0) ||
      !isa<ArrayType>(append.getType()))
    return false;
  if (isa<ArrayMakeOp>(source))
    return source->getNumOperands() != 0 &&
           source->getNumOperands() <= maxElements;
  // An allocation can fail, so nothing may come between. Room for references
  // would have to be cleared.
  return source->getNextNode() == append &&
         llvm::none_of(getShape(append.getType()), llvm::IsaPred<RefType>);
}

/// Whether `op` builds text only for it to be appended to other text, as in
/// `out ++ "\(a), \(b)"`. Its pieces then go there directly.
static bool isOnlyAppended(ArrayAppendOp op) {
  static constexpr unsigned maxPieces = 16;
  for (unsigned step = 0; op && step < maxPieces; ++step) {
    if (!isa<StringType>(op.getType()) || !op->hasOneUse())
      return false;
    auto user = dyn_cast<ArrayAppendOp>(*op->user_begin());
    if (!user || user->getBlock() != op->getBlock())
      return false;
    // An append to nothing gives its suffix, which may have grown in place.
    if (user.getSuffix() == op) {
      auto literal = user.getArray().getDefiningOp<StringOp>();
      return !literal || !literal.getValue().empty();
    }
    op = user;
  }
  return false;
}

static SmallVector<Value> getPieces(Value text) {
  SmallVector<Value> pieces, pending{text};
  while (!pending.empty()) {
    Value next = pending.pop_back_val();
    if (auto append = next.getDefiningOp<ArrayAppendOp>();
        isOnlyAppended(append))
      pending.append({append.getSuffix(), append.getArray()});
    else
      pieces.push_back(next);
  }
  return pieces;
}

/// Text comes in small pieces, for which a call would be most of the work.
void Flattener::appendText(ArrayAppendOp op) {
  Slice prefix = getSlice(op.getArray());
  SmallVector<Slice> pieces = llvm::map_to_vector(
      getPieces(op.getSuffix()), [&](Value piece) { return getSlice(piece); });
  if (pieces.size() == 1 && matchPattern(prefix.length, m_Zero()))
    return define(op, pieces.front());
  Value extra = pieces.front().length;
  for (Slice piece : llvm::drop_begin(pieces))
    extra = arith::AddIOp::create(builder, extra, piece.length);
  Slice slice = grow(op, prefix, extra);
  Value end = slice.data, length = prefix.length;
  for (Slice piece : pieces) {
    end = getAddress(end, std::exchange(length, piece.length), op.getType());
    BufferCopyOp::create(builder, piece.length, piece.buffer, piece.data,
                         slice.buffer, end, getShape(op.getType()));
  }
  define(op, slice);
}

void Flattener::flatten(ArrayAppendOp op) {
  Type type = op.getType();
  if (isOnlyAppended(op))
    return;
  if (isa<StringType>(type))
    return appendText(op);
  Slice prefix = getSlice(op.getArray());
  Operation *source = op.getSuffix().getDefiningOp();
  if (auto literal = dyn_cast_if_present<ArrayMakeOp>(source);
      literal && isBuiltBehind(literal))
    return appendElements(op, literal.getElements());
  if (auto blank = dyn_cast_if_present<ArrayAllocateOp>(source);
      blank && isBuiltBehind(blank))
    return appendRoom(op, blank);
  Slice suffix = getSlice(op.getSuffix());
  // The split flattens both, as a `recut`.
  if (op->hasOneUse() && isa<ArraySplitOp>(*op->user_begin()) &&
      (*op->user_begin())->getBlock() == op->getBlock())
    return;
  if (matchPattern(prefix.length, m_Zero()))
    return define(op, suffix);
  if (matchPattern(suffix.length, m_Zero()))
    return define(op, prefix);
  auto both = BufferAppendOp::create(builder, prefix.buffer, prefix.data,
                                     prefix.length, suffix.buffer, suffix.data,
                                     suffix.length, getSite(op), getShape(type),
                                     representation.mayContainItself(type));
  define(op,
         Slice{both.getBuffer(), both.getData(),
               arith::AddIOp::create(builder, prefix.length, suffix.length)});
}

void Flattener::recut(ArrayAppendOp join, ArraySplitOp split) {
  Type type = join.getType();
  Slice prefix = getSlice(join.getArray());
  Slice suffix = getSlice(join.getSuffix());
  Value index = getWord(split.getIndex());
  auto sides = BufferRecutOp::create(
      builder, prefix.buffer, prefix.data, prefix.length, suffix.buffer,
      suffix.data, suffix.length, getSite(join), getShape(type),
      representation.mayContainItself(type), index);
  Value length = arith::AddIOp::create(builder, prefix.length, suffix.length);
  define(split.getLeft(), Slice{sides.getLeft(), sides.getData(), index});
  define(split.getRight(),
         Slice{sides.getRight(), getAddress(sides.getData(), index, type),
               arith::SubIOp::create(builder, length, index)});
}
