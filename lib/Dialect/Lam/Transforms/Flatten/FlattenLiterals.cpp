// Splits values into words: arrays whose elements are listed. What is constant
// in them becomes data, so that a long table takes no longer to compile than to
// read.

#include "Flattener.h"

#include "mlir/IR/Matchers.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;

/// A shorter array that is not all constant numbers is stored word by word.
static constexpr int64_t minTableLength = 8;

namespace {
/// The bytes of the elements, and after them the constant sequences that they
/// hold. lamfork_fill_from_table has the format of those.
class Table {
public:
  explicit Table(size_t elementBytes) : bytes(elementBytes) { align(); }

  /// Whether the word is a constant, which is then put at `position`.
  bool put(size_t position, Value word) {
    if (isa_and_nonnull<NullOp, AbsentOp>(word.getDefiningOp()))
      return true;
    if (auto sequence = word.getDefiningOp<BufferConstantOp>()) {
      write(position, APInt(64, isRef(word) ? 1 : add(sequence.getValue())));
      return true;
    }
    APInt bits;
    APFloat real(0.0);
    if (matchPattern(word, m_ConstantFloat(&real)))
      bits = real.bitcastToAPInt();
    else if (!matchPattern(word, m_ConstantInt(&bits)))
      return false;
    write(position, bits);
    return true;
  }

  Attribute getData(Builder &builder) const {
    auto type =
        RankedTensorType::get(bytes.size() / wordBytes, builder.getI64Type());
    return DenseElementsAttr::getFromRawBuffer(type, bytes);
  }

private:
  void align() { bytes.resize(llvm::alignTo(bytes.size(), wordBytes)); }

  void write(size_t position, const APInt &bits) {
    llvm::StoreIntToMemory(bits, reinterpret_cast<uint8_t *>(&bytes[position]),
                           llvm::divideCeil(bits.getBitWidth(), 8));
  }

  size_t add(Attribute data) {
    auto [known, isNew] = offsets.try_emplace(data, bytes.size());
    if (!isNew)
      return known->second;
    if (auto text = dyn_cast<StringAttr>(data)) {
      llvm::append_range(bytes, text.getValue());
    } else {
      // A splat stores its one element once.
      auto dense = cast<DenseElementsAttr>(data);
      for (int64_t left = dense.isSplat() ? dense.size() : 1; left != 0; --left)
        llvm::append_range(bytes, dense.getRawData());
    }
    align();
    return known->second;
  }

  std::vector<char> bytes;
  DenseMap<Attribute, size_t> offsets;
};
} // namespace

/// Whether the reference at `index` goes into a table with the address after
/// it. That of a slice does not.
static bool isWholeConstant(ValueRange words, size_t index) {
  auto constant = words[index].getDefiningOp<BufferConstantOp>();
  return !constant ||
         (index + 1 < words.size() && words[index + 1] == constant.getData());
}

void Flattener::flatten(ArrayMakeOp op) {
  if (isBuiltBehind(op))
    return;
  ElementLayout layout = representation.getElementLayout(op.getType());
  size_t stride = Representation::getElementBytes(layout.shape.getTypes());
  int64_t length = op.getElements().size();
  if (length == 0)
    return define(op, makeConstant({}, 0));

  // Of each element, the words that the table does not have.
  Table table(length * stride);
  SmallVector<Words> computed;
  bool isConstant = true;
  for (auto [index, element] : llvm::enumerate(op.getElements())) {
    Words words = getWords(element);
    Words &rest = computed.emplace_back(words);
    for (auto [position, word] : llvm::enumerate(words)) {
      bool isAddress = isa<LLVM::LLVMPointerType>(word.getType());
      bool fits = isAddress ? position != 0 && !rest[position - 1]
                            : !isRef(word) || isWholeConstant(words, position);
      if (fits && table.put(index * stride + layout.offsets[position], word))
        rest[position] = {};
      else
        isConstant = false;
    }
  }
  bool hasReferences = llvm::any_of(layout.words, llvm::IsaPred<RefType>);
  if (isConstant && !hasReferences && stride != 0)
    return define(op, makeConstant(table.getData(builder), length));

  Slice slice = allocate(op, makeInt(length), op.getType());
  bool usesTable = length >= minTableLength && stride != 0;
  if (usesTable)
    CCallOp::create(builder, Type(), TypeRange(),
                    LAMFORK_RUNTIME(lamfork_fill_from_table).name,
                    ValueRange{slice.buffer, slice.data,
                               makeConstant(table.getData(builder), 1).data});
  for (auto [index, element] : llvm::enumerate(op.getElements()))
    storeElement(slice, makeInt(index), op.getType(),
                 usesTable ? computed[index] : getWords(element));
  define(op, slice);
}
