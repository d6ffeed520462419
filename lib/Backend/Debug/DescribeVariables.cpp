// Describes the representation of each marked type in DWARF's terms.
//
// printers.py recognises a type by its members:
//
//   data, length        a string or an array
//   $tag, VARIANT...    an enum; the variants overlap
//   $cell, $null.NAME   a boxed value, and the variant that null stands for
//   $value              what a pointer leads to, where that would be a cycle

#include "Marks.h"
#include "lamfork/Backend/Debug/DebugInfo.h"
#include "lamfork/Dialect/Lam/Analysis/Representation.h"
#include "lamfork/Dialect/Lam/Analysis/Stage.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "lamfork/Runtime/ObjectModel.h"

#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "llvm/BinaryFormat/Dwarf.h"

namespace lamfork {
#define GEN_PASS_DEF_DESCRIBEVARIABLES
#include "lamfork/Backend/Debug/Passes.h.inc"
} // namespace lamfork

using namespace mlir;
using namespace lamfork;
using LLVM::DINodeAttr;
using LLVM::DITypeAttr;
namespace dwarf = llvm::dwarf;

/// A type that nests its own arguments has instances without end.
static constexpr size_t maxNamedTypes = 500;
static constexpr size_t maxNameLength = 200;

static std::string getSourceName(Type type);

static std::string joinNames(TypeRange types) {
  std::string text;
  for (Type type : types)
    if (text.size() < maxNameLength)
      text += (text.empty() ? "" : ", ") + getSourceName(type);
  return text;
}

static std::string getSourceName(Type type) {
  if (type.isInteger(1))
    return "Bool";
  if (type.isSignlessInteger(64) || type.isF64())
    return type.isF64() ? "Float" : "Int";
  if (type.isIntOrFloat())
    return (isa<FloatType>(type)       ? "Float"
            : type.isUnsignedInteger() ? "UInt"
                                       : "Int") +
           std::to_string(type.getIntOrFloatBitWidth());
  if (auto array = dyn_cast<lam::ArrayType>(type))
    return "Array[" + getSourceName(array.getElementType()) + "]";
  if (auto tuple = dyn_cast<TupleType>(type))
    return "(" + joinNames(tuple.getTypes()) + ")";
  if (auto data = dyn_cast<lam::DataType>(type))
    return data.getSymbol().getValue().str() +
           (data.getTypeArgs().empty()
                ? ""
                : "[" + joinNames(data.getTypeArgs()) + "]");
  return isa<lam::StringType>(type)   ? "String"
         : isa<lam::LocType>(type)    ? "Loc"
         : isa<lam::LocSetType>(type) ? "LocSet"
                                      : "fn";
}

static SmallVector<unsigned> getWordOffsets(size_t count, unsigned start = 0) {
  return llvm::map_to_vector(
      llvm::seq<unsigned>(count),
      [&](unsigned word) -> unsigned { return start + word * wordBytes; });
}

namespace {
class TypeDescriber {
public:
  explicit TypeDescriber(ModuleOp module)
      : context(module.getContext()), symbols(module),
        representation(module, symbols) {}

  /// A value whose words follow one another.
  DITypeAttr describeVariable(Type type) {
    return describe(type, getWordOffsets(representation.getWords(type).size()));
  }

  /// A struct with a member of each type that the others only name.
  DITypeAttr defineNamedTypes();

private:
  /// Where each word of a value is, in bytes.
  using Offsets = ArrayRef<unsigned>;
  using Members = SmallVector<DINodeAttr>;

  DITypeAttr describe(Type type, Offsets offsets, unsigned paddedBytes = 0);
  DITypeAttr describeNumber(Type type);
  Members describeSequence(Type type);
  Members describeBox(Type type);
  Members describeVariants(Type type, Offsets offsets);
  Members describeFields(Type type, unsigned variant, Offsets offsets);
  DINodeAttr describeMember(const Twine &name, Type type, Offsets offsets);
  DITypeAttr refer(Type type, bool isCell);

  DINodeAttr makeMember(const Twine &name, DITypeAttr type, unsigned offset) {
    return LLVM::DIDerivedTypeAttr::get(context, dwarf::DW_TAG_member,
                                        StringAttr::get(context, name), type, 0,
                                        0, offset * 8, std::nullopt, {});
  }
  DITypeAttr makePointer(DITypeAttr pointee) {
    return LLVM::DIDerivedTypeAttr::get(context, dwarf::DW_TAG_pointer_type, {},
                                        pointee, 64, 0, 0, std::nullopt, {});
  }
  DITypeAttr makeStruct(const Twine &name, unsigned bytes,
                        ArrayRef<DINodeAttr> members,
                        LLVM::DIFlags flags = LLVM::DIFlags::Zero) {
    return LLVM::DICompositeTypeAttr::get(
        context, dwarf::DW_TAG_structure_type, StringAttr::get(context, name),
        {}, 0, {}, {}, flags, bytes * 8, 0, {}, {}, {}, {}, members);
  }
  unsigned getEnd(TypeRange words, Offsets offsets);
  lam::EnumOp findEnum(Type type);

  MLIRContext *context;
  SymbolTable symbols;
  lam::Representation representation;
  DenseMap<std::tuple<Type, Attribute, unsigned>, DITypeAttr> known;
  /// The types that are only named so far, and whether each is in a cell.
  llvm::MapVector<std::pair<Type, unsigned>, std::string> named;
};
} // namespace

unsigned TypeDescriber::getEnd(TypeRange words, Offsets offsets) {
  unsigned end = 0;
  for (auto [word, offset] : llvm::zip_equal(words, offsets))
    end = std::max<unsigned>(
        end, offset + (word.isIntOrFloat()
                           ? llvm::divideCeil(word.getIntOrFloatBitWidth(), 8)
                           : wordBytes));
  return end;
}

lam::EnumOp TypeDescriber::findEnum(Type type) {
  auto data = dyn_cast<lam::DataType>(type);
  return data ? symbols.lookup<lam::EnumOp>(data.getSymbol().getAttr())
              : nullptr;
}

DITypeAttr TypeDescriber::describeNumber(Type type) {
  unsigned encoding = type.isInteger(1)          ? dwarf::DW_ATE_boolean
                      : isa<FloatType>(type)     ? dwarf::DW_ATE_float
                      : type.isUnsignedInteger() ? dwarf::DW_ATE_unsigned
                                                 : dwarf::DW_ATE_signed;
  unsigned bits = type.isIntOrFloat() ? type.getIntOrFloatBitWidth() : 64;
  return LLVM::DIBasicTypeAttr::get(
      context, dwarf::DW_TAG_base_type, getSourceName(type),
      llvm::bit_ceil(std::max(bits, 8u)), encoding);
}

/// A pointer to a struct that is defined later. A debugger finds it by name.
DITypeAttr TypeDescriber::refer(Type type, bool isCell) {
  if (named.size() == maxNamedTypes && !named.contains({type, isCell}))
    return makePointer({});
  std::string name = "$target" + std::to_string(named.size());
  return makePointer(
      makeStruct(named.try_emplace({type, isCell}, name).first->second, 0, {},
                 LLVM::DIFlags::FwdDecl));
}

TypeDescriber::Members TypeDescriber::describeSequence(Type type) {
  DITypeAttr data;
  if (isa<lam::StringType>(type)) {
    data = makePointer(
        LLVM::DIBasicTypeAttr::get(context, dwarf::DW_TAG_base_type, "char", 8,
                                   dwarf::DW_ATE_signed_char));
  } else if (representation.mayContainItself(type)) {
    data = refer(lam::getSequenceElementType(type), /*isCell=*/false);
  } else {
    lam::ElementLayout layout = representation.getElementLayout(type);
    data = makePointer(describe(
        lam::getSequenceElementType(type), layout.offsets,
        lam::Representation::getElementBytes(layout.shape.getTypes())));
  }
  return {makeMember("data", data, wordBytes),
          makeMember("length", describeNumber(IntegerType::get(context, 64)),
                     2 * wordBytes)};
}

TypeDescriber::Members TypeDescriber::describeBox(Type type) {
  Members members = {makeMember("$cell", refer(type, /*isCell=*/true), 0)};
  std::optional<unsigned> nullTag = representation.getShape(type).nullTag;
  if (lam::EnumOp declaration = findEnum(type); declaration && nullTag)
    members.push_back(makeMember(
        "$null." + cast<StringAttr>(declaration.getVariantNames()[*nullTag])
                       .getValue(),
        makePointer({}), 0));
  return members;
}

DINodeAttr TypeDescriber::describeMember(const Twine &name, Type type,
                                         Offsets offsets) {
  unsigned start = offsets.empty() ? 0 : *llvm::min_element(offsets);
  SmallVector<unsigned> relative = llvm::map_to_vector(
      offsets, [&](unsigned offset) { return offset - start; });
  return makeMember(name, describe(type, relative), start);
}

/// `offsets` are those of the variant's own words.
TypeDescriber::Members
TypeDescriber::describeFields(Type type, unsigned variant, Offsets offsets) {
  auto fields = dyn_cast<TupleType>(type);
  ArrayAttr names;
  if (auto data = dyn_cast<lam::DataType>(type)) {
    Operation *declaration = symbols.lookup(data.getSymbol().getAttr());
    fields = (*lam::getVariants(declaration, data))[variant];
    if (auto record = dyn_cast<lam::StructOp>(declaration))
      names = record.getFieldNames();
  }
  ArrayRef<unsigned> starts =
      representation.getShape(type).variants[variant].starts;
  Members members;
  for (auto [index, field] : llvm::enumerate(fields))
    members.push_back(describeMember(
        names ? cast<StringAttr>(names[index]).str()
              : "_" + std::to_string(index),
        field,
        offsets.slice(starts[index], starts[index + 1] - starts[index])));
  return members;
}

/// The members of an unboxed value, or of the cell of a boxed one.
TypeDescriber::Members TypeDescriber::describeVariants(Type type,
                                                       Offsets offsets) {
  const lam::DataShape &shape = representation.getShape(type);
  lam::EnumOp declaration = findEnum(type);
  Members members;
  if (shape.variants.size() > 1)
    members.push_back(makeMember(
        "$tag",
        describeNumber(IntegerType::get(context, 16, IntegerType::Unsigned)),
        shape.isBoxed ? tagOffset : offsets.front()));
  for (auto [index, variant] : llvm::enumerate(shape.variants)) {
    SmallVector<unsigned> own =
        shape.isBoxed ? getWordOffsets(variant.words.size(), cellHeaderBytes)
                      : llvm::map_to_vector(variant.slots, [&](unsigned slot) {
                          return offsets[slot];
                        });
    Members fields = describeFields(type, index, own);
    if (!declaration)
      return fields;
    StringRef name =
        cast<StringAttr>(declaration.getVariantNames()[index]).getValue();
    members.push_back(
        makeMember(name,
                   makeStruct("$variant." + name,
                              getEnd(variant.words.getTypes(), own), fields),
                   0));
  }
  return members;
}

DITypeAttr TypeDescriber::describe(Type type, Offsets offsets,
                                   unsigned paddedBytes) {
  if (type.isIntOrIndexOrFloat() || isa<lam::LocType>(type))
    return describeNumber(type);
  bool isSequence = bool(lam::getSequenceElementType(type));
  if (!isSequence && !isa<TupleType, lam::DataType>(type))
    return makePointer({});
  std::tuple key(
      type,
      Attribute(DenseI32ArrayAttr::get(
          context, SmallVector<int32_t>(offsets.begin(), offsets.end()))),
      paddedBytes);
  if (DITypeAttr description = known.lookup(key))
    return description;
  Members members = isSequence ? describeSequence(type)
                    : representation.getShape(type).isBoxed
                        ? describeBox(type)
                        : describeVariants(type, offsets);
  unsigned bytes =
      std::max(paddedBytes, getEnd(representation.getWords(type), offsets));
  return known[key] = makeStruct(getSourceName(type), bytes, members);
}

DITypeAttr TypeDescriber::defineNamedTypes() {
  Members definitions;
  for (size_t next = 0; next < named.size(); ++next) {
    auto [target, name] = named.begin()[next];
    auto [type, isCell] = target;
    unsigned bytes = representation.getWords(type).size() * wordBytes;
    DITypeAttr contents;
    if (isCell) {
      for (const lam::VariantShape &variant :
           representation.getShape(type).variants)
        bytes = std::max<unsigned>(bytes, cellHeaderBytes +
                                              variant.words.size() * wordBytes);
      contents =
          makeStruct(getSourceName(type), bytes, describeVariants(type, {}));
    } else {
      contents = describeVariable(type);
    }
    definitions.push_back(makeMember(
        name,
        makePointer(makeStruct(name, bytes, makeMember("$value", contents, 0))),
        0));
  }
  return makeStruct("$targets", wordBytes, definitions);
}

namespace {
struct DescribeVariablesPass
    : lamfork::impl::DescribeVariablesBase<DescribeVariablesPass> {
  using Base::Base;

  void runOnOperation() override {
    ModuleOp module = getOperation();
    if (lam::getStage(module) != lam::Stage::Values)
      return markAllAnalysesPreserved();
    TypeDescriber describer(module);
    for (auto function : module.getOps<func::FuncOp>()) {
      if (function.getSymName().starts_with(markFunctionName) &&
          function.getNumArguments() == 1)
        function->setLoc(FusedLoc::get(
            &getContext(), function.getLoc(),
            describer.describeVariable(function.getArgumentTypes().front())));
      // A backtrace has a frame for each call.
      if (!optimized && !function->hasAttr(lam::LamDialect::preludeAttrName))
        function.setNoInline(true);
    }
    module->setAttr(namedTypesAttrName, describer.defineNamedTypes());
  }
};
} // namespace
