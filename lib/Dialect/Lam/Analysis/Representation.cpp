// Decides how the values of each type are stored.

#include "lamfork/Dialect/Lam/Analysis/Representation.h"

#include "lamfork/Dialect/Lam/IR/LamMemoryOps.h"
#include "lamfork/Dialect/Lam/Utils/Graph.h"
#include "lamfork/Runtime/ObjectModel.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;

Representation::Representation(ModuleOp module, const SymbolTable &symbols)
    : context(module.getContext()), symbols(symbols) {
  DenseMap<Attribute, unsigned> numbers;
  SmallVector<ArrayAttr> members;
  for (Operation &op : module.getOps()) {
    if (auto record = dyn_cast<StructOp>(op))
      members.push_back(record.getFieldTypes());
    else if (auto choice = dyn_cast<EnumOp>(op))
      members.push_back(choice.getPayloads());
    else
      continue;
    numbers[SymbolTable::getSymbolName(&op)] = members.size() - 1;
  }

  // A type contains those that it mentions outside of arrays and closures.
  Graph contains(members.size());
  for (auto [number, types] : llvm::enumerate(members))
    types.walk<WalkOrder::PreOrder>([&](Type type) {
      if (auto data = dyn_cast<DataType>(type))
        if (auto it = numbers.find(data.getSymbol().getAttr());
            it != numbers.end())
          contains[number].push_back(it->second);
      return isa<ArrayType, FnType>(type) ? WalkResult::skip()
                                          : WalkResult::advance();
    });
  std::vector<unsigned> components = findComponents(contains);
  for (auto [name, number] : numbers)
    for (unsigned contained : contains[number])
      if (components[contained] == components[number])
        recursiveNames.insert(name);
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
  if (isWord(type))
    return TupleType::get(context, type);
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

TupleType Representation::getElementWords(Type sequence) {
  if (isa<StringType>(sequence))
    return TupleType::get(context, IntegerType::get(context, 8));
  return TupleType::get(context, getWords(getSequenceElementType(sequence)));
}

unsigned Representation::getElementBytes(TypeRange words) {
  bool isByte = words.size() == 1 &&
                (words.front().isInteger(1) || words.front().isInteger(8));
  return isByte ? 1 : words.size() * wordBytes;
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
  if (!isSmall || isRecursive(type))
    return shape;

  SmallVector<Type> slots;
  if (shape.variants.size() > 1)
    slots.push_back(IntegerType::get(context, 64));
  unsigned firstSlot = slots.size();
  for (VariantShape &variant : shape.variants)
    assignSlots(variant, slots, firstSlot);
  if (slots.size() <= maxUnboxedWords) {
    shape.isBoxed = false;
    shape.words = TupleType::get(context, slots);
  }
  return shape;
}
