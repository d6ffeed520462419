// Decides how the values of each type are stored.

#include "lamfork/Dialect/Lam/Analysis/Representation.h"

#include "lamfork/Basic/Graph.h"
#include "lamfork/Dialect/Lam/IR/LamMemoryOps.h"
#include "lamfork/Runtime/ObjectModel.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;

Representation::Representation(ModuleOp module, const SymbolTable &symbols)
    : context(module.getContext()), symbols(symbols),
      hasWideStructs(module->hasAttr(wideStructsAttrName)) {
  // A type contains those that it mentions outside of arrays and closures.
  Graph<Attribute> contains;
  auto addMembers = [&](StringAttr name, ArrayAttr members) {
    members.walk<WalkOrder::PreOrder>([&](Type type) {
      if (auto data = dyn_cast<DataType>(type))
        contains.addEdge(name, data.getSymbol().getAttr());
      return isa<ArrayType, FnType>(type) ? WalkResult::skip()
                                          : WalkResult::advance();
    });
  };
  for (StructOp record : module.getOps<StructOp>())
    addMembers(record.getSymNameAttr(), record.getFieldTypes());
  for (EnumOp choice : module.getOps<EnumOp>())
    addMembers(choice.getSymNameAttr(), choice.getPayloads());
  recursiveNames = contains.findCyclic();
}

bool Representation::isRecursive(Type type) const {
  auto data = dyn_cast<DataType>(type);
  return data && recursiveNames.contains(data.getSymbol().getAttr());
}

TupleType Representation::reject(Type type) {
  if (!invalidType)
    invalidType = type;
  return TupleType::get(context, RefType::get(context));
}

ArrayRef<Type> Representation::getWords(Type type) {
  TupleType known = words.lookup(type);
  if (!known) {
    known = computeWords(type);
    words[type] = known;
  }
  return known.getTypes();
}

TupleType Representation::computeWords(Type type) {
  Type ref = RefType::get(context);
  Type word = IntegerType::get(context, 64);
  if (isWord(getSignless(type)))
    return TupleType::get(context, getSignless(type));
  if (isa<LocType>(type))
    return TupleType::get(context, word);
  if (getSequenceElementType(type))
    return TupleType::get(context,
                          {ref, LLVM::LLVMPointerType::get(context), word});
  if (isa<FnType, ForallType>(type) || isRecursive(type))
    return TupleType::get(context, ref);
  if (isa<TupleType, DataType>(type))
    return getShape(type).words;
  return reject(type);
}

ArrayRef<Type> Representation::getStoredWords(Type type) {
  // Only a sequence may bring a pointer, which marks it as one in memory.
  return isa<LLVM::LLVMPointerType>(type) ? reject(type).getTypes()
                                          : getWords(type);
}

static unsigned getNaturalBytes(Type number) {
  return llvm::bit_ceil(llvm::divideCeil(number.getIntOrFloatBitWidth(), 8));
}

/// Adds the offsets of a C struct's fields, and gives its size.
static unsigned layOutAsC(TypeRange numbers,
                          SmallVectorImpl<unsigned> &offsets) {
  unsigned end = 0, alignment = 1;
  for (unsigned bytes : llvm::map_range(numbers, getNaturalBytes)) {
    offsets.push_back(llvm::alignTo(end, bytes));
    end = offsets.back() + bytes;
    alignment = std::max(alignment, bytes);
  }
  return llvm::alignTo(end, alignment);
}

ElementLayout Representation::getElementLayout(Type sequence) {
  ElementLayout layout;
  if (isa<StringType>(sequence))
    layout.words = {IntegerType::get(context, 8)};
  else
    llvm::append_range(layout.words,
                       getWords(getSequenceElementType(sequence)));
  layout.shape = TupleType::get(context, layout.words);
  if (!llvm::all_of(layout.words,
                    [](Type word) { return word.isIntOrFloat(); })) {
    for (unsigned index : llvm::seq<unsigned>(layout.words.size()))
      layout.offsets.push_back(index * wordBytes);
  } else if (layOutAsC(layout.words, layout.offsets) !=
             getElementBytes(layout.words)) {
    layout.shape = TupleType::get(
        context, LLVM::LLVMStructType::getLiteral(context, layout.words));
  }
  return layout;
}

unsigned Representation::getElementBytes(TypeRange shape) {
  if (shape.size() == 1) {
    SmallVector<unsigned> offsets;
    if (auto packed = dyn_cast<LLVM::LLVMStructType>(shape.front()))
      return layOutAsC(packed.getBody(), offsets);
    if (shape.front().isInteger(1) || shape.front().isInteger(8))
      return 1;
  }
  return shape.size() * wordBytes;
}

bool Representation::mayContainItself(Type sequence) {
  // Types that nest their own arguments have instances without end.
  static constexpr size_t maxVisited = 1000;
  auto [known, isNew] = selfContaining.try_emplace(sequence, true);
  if (!isNew)
    return known->second;
  llvm::SmallSetVector<Type, 8> reached;
  reached.insert(getSequenceElementType(sequence));
  for (size_t next = 0; next < reached.size(); ++next) {
    Type type = reached[next];
    if (type == sequence || isa<FnType, ForallType>(type) || next == maxVisited)
      return true;
    if (auto array = dyn_cast<ArrayType>(type))
      reached.insert(array.getElementType());
    else if (auto tuple = dyn_cast<TupleType>(type))
      reached.insert_range(tuple);
    else if (auto data = dyn_cast<DataType>(type))
      reached.insert_range(
          getVariants(symbols.lookup(data.getSymbol().getAttr()), data)
              .value_or(SmallVector<TupleType>()));
  }
  return known->second = false;
}

const DataShape &Representation::getShape(Type type) {
  if (auto it = shapes.find(type); it != shapes.end())
    return *it->second;
  auto shape = std::make_unique<DataShape>(computeShape(type));
  return *(shapes[type] = std::move(shape));
}

/// Gives each word of `variant` a slot of its type that the variant has not
/// used yet, adding slots where needed. The words of a sequence stay together.
static void assignSlots(VariantShape &variant, SmallVectorImpl<Type> &slots,
                        unsigned firstSlot) {
  auto getGroup = [](ArrayRef<Type> types) {
    bool isSequence = types.size() >= 3 && isa<LLVM::LLVMPointerType>(types[1]);
    return types.take_front(isSequence ? 3 : 1);
  };
  for (ArrayRef<Type> rest = variant.words.getTypes(); !rest.empty();) {
    ArrayRef<Type> group = getGroup(rest);
    rest = rest.drop_front(group.size());
    unsigned slot = firstSlot;
    while (slot < slots.size()) {
      ArrayRef<Type> candidate = getGroup(ArrayRef(slots).drop_front(slot));
      if (candidate == group && !llvm::is_contained(variant.slots, slot))
        break;
      slot += candidate.size();
    }
    if (slot == slots.size())
      llvm::append_range(slots, group);
    llvm::append_range(variant.slots,
                       llvm::seq<unsigned>(slot, slot + group.size()));
  }
}

DataShape Representation::computeShape(Type type) {
  DataShape shape;
  shape.isBoxed = true;
  shape.words = TupleType::get(context, RefType::get(context));

  FailureOr<SmallVector<TupleType>> payloads = failure();
  if (auto data = dyn_cast<DataType>(type))
    payloads = getVariants(symbols.lookup(data.getSymbol().getAttr()), data);
  else
    payloads = SmallVector<TupleType>{cast<TupleType>(type)};
  if (failed(payloads)) {
    reject(type);
    return shape;
  }
  if (payloads->size() > maxVariants)
    reject(type);

  bool isSmall = true;
  for (TupleType payload : *payloads) {
    VariantShape &variant = shape.variants.emplace_back();
    SmallVector<Type> types;
    variant.starts.push_back(0);
    for (Type member : payload) {
      llvm::append_range(types, getStoredWords(member));
      variant.starts.push_back(types.size());
    }
    variant.words = TupleType::get(context, types);
    isSmall &= types.size() <= maxUnboxedWords;
    if (types.empty() && !shape.nullTag)
      shape.nullTag = shape.variants.size() - 1;
  }
  bool isOfNumbers =
      hasWideStructs && isa<DataType>(type) && payloads->size() == 1 &&
      llvm::all_of(payloads->front(),
                   [](Type field) { return field.isIntOrFloat(); });
  if ((!isSmall && !isOfNumbers) || isRecursive(type))
    return shape;

  SmallVector<Type> slots;
  if (shape.variants.size() > 1)
    slots.push_back(IntegerType::get(context, 64));
  unsigned firstSlot = slots.size();
  for (VariantShape &variant : shape.variants)
    assignSlots(variant, slots, firstSlot);
  if (slots.size() <= maxUnboxedWords || isOfNumbers) {
    shape.isBoxed = false;
    shape.words = TupleType::get(context, slots);
  }
  return shape;
}
