// The type converter, and the constants and declarations of a lowered module.

#include "lamfork/Conversion/LamToLLVM/ModuleLowering.h"

#include "Patterns.h"
#include "lamfork/Dialect/Lam/IR/LamMemoryOps.h"
#include "lamfork/Runtime/ObjectModel.h"

using namespace mlir;
using namespace lamfork;

ModuleLowering::ModuleLowering(ModuleOp module)
    : module(module), symbols(module), representation(module, symbols),
      converter(module.getContext()) {
  Builder builder(module.getContext());
  Type word = builder.getI64Type();
  converter.addConversion([this, word](Type type) -> std::optional<Type> {
    if (isa<lam::RefType, lam::SiteType>(type))
      return LLVM::LLVMPointerType::get(type.getContext());
    if (isa<lam::LocType>(type))
      return word;
    if (isa<TupleType>(type) || isa<lam::LamDialect>(type.getDialect()))
      return LLVM::LLVMArrayType::get(word,
                                      representation.getWords(type).size());
    return std::nullopt;
  });
  [[maybe_unused]] unsigned first =
      getLayoutIndex(LayoutKind::Buffer, builder.getI8Type());
  assert(first == byteBufferLayout);
}

//===----------------------------------------------------------------------===//
// Functions
//===----------------------------------------------------------------------===//

static Block &getEntryBlock(OpBuilder &builder) {
  return builder.getInsertionBlock()->getParent()->front();
}

Value ModuleLowering::getFiber(OpBuilder &builder) {
  return getEntryBlock(builder).getArgument(0);
}

std::string ModuleLowering::getFreshName(StringRef stem) {
  return (stem + "." + Twine(nextSuffix++)).str();
}

LLVM::LLVMFuncOp ModuleLowering::defineFunction(StringRef stem,
                                                LLVM::LLVMFunctionType type) {
  auto builder = OpBuilder::atBlockEnd(module.getBody());
  auto function = LLVM::LLVMFuncOp::create(builder, builder.getUnknownLoc(),
                                           getFreshName(stem), type,
                                           LLVM::Linkage::Internal);
  function.addEntryBlock(builder);
  return function;
}

LLVM::CallOp ModuleLowering::callRuntime(OpBuilder &builder, Location loc,
                                         StringRef name, Type result,
                                         ValueRange args) {
  auto type = LLVM::LLVMFunctionType::get(
      result ? result : builder.getType<LLVM::LLVMVoidType>(),
      llvm::to_vector(args.getTypes()));
  LLVM::LLVMFuncOp &function = declarations[name];
  if (!function) {
    auto atEnd = OpBuilder::atBlockEnd(module.getBody());
    function = LLVM::LLVMFuncOp::create(atEnd, module.getLoc(), name, type);
    if (abi::neverReturns(name))
      function.setPassthroughAttr(
          builder.getStrArrayAttr({"noreturn", "cold"}));
  }

  LLVM::CallOp call;
  if (function.getFunctionType() == type) {
    call = LLVM::CallOp::create(builder, loc, function, args);
  } else {
    // Two files may declare one C function in different ways.
    SmallVector<Value> operands{
        LLVM::AddressOfOp::create(builder, loc, function)};
    llvm::append_range(operands, args);
    call = LLVM::CallOp::create(builder, loc, type, operands);
  }
  // C widens a bool.
  auto isBool = [](Type arg) { return arg.isInteger(1); };
  if (llvm::any_of(type.getParams(), isBool))
    call.setArgAttrsAttr(builder.getArrayAttr(
        llvm::map_to_vector(type.getParams(), [&](Type arg) -> Attribute {
          NamedAttrList attributes;
          if (isBool(arg))
            attributes.set(LLVM::LLVMDialect::getZExtAttrName(),
                           builder.getUnitAttr());
          return attributes.getDictionary(builder.getContext());
        })));
  call.setNoInline(longFunctions.contains(call->getParentOp()));
  return call;
}

/// Null for `void`.
static Type getLLVMType(Builder &builder, abi::CType type) {
  assert(type.kind != abi::CType::Other && "generated code cannot pass this");
  if (type.kind == abi::CType::Void)
    return {};
  if (type.kind == abi::CType::Integer)
    return builder.getIntegerType(type.bits);
  if (type.kind == abi::CType::Float)
    return type.bits == 32 ? Type(builder.getF32Type()) : builder.getF64Type();
  return builder.getType<LLVM::LLVMPointerType>();
}

Value ModuleLowering::callDeclared(OpBuilder &builder, Location loc,
                                   const abi::Function &function,
                                   ArrayRef<Value> args) {
  assert(llvm::all_of_zip(args, function.params,
                          [&](Value arg, abi::CType param) {
                            return arg.getType() == getLLVMType(builder, param);
                          }) &&
         "the runtime declares other types");
  Type result = getLLVMType(builder, function.result);
  LLVM::CallOp call = callRuntime(builder, loc, function.name, result, args);
  return result ? call.getResult() : Value();
}

Value ModuleLowering::getClosureRunner(OpBuilder &builder, Location loc) {
  if (!closureRunner) {
    CodeBuilder body(builder.getUnknownLoc(), OpBuilder(builder.getContext()));
    Type pointer = body.getPointerType();
    auto type = LLVM::LLVMFunctionType::get(body.getType<LLVM::LLVMVoidType>(),
                                            {pointer, pointer});
    closureRunner = defineFunction("thread", type);
    body.setInsertionPointToEnd(&closureRunner.front());
    Value closure = body.load(pointer, closureRunner.getArgument(1));
    Value code = body.load(pointer, body.offset(closure, cellHeaderBytes));
    LLVM::CallOp::create(body, type, ValueRange{code, body.getFiber(), closure})
        .setCConv(LLVM::CConv::Tail);
    LLVM::ReturnOp::create(body, ValueRange());
  }
  return LLVM::AddressOfOp::create(builder, loc, closureRunner);
}

//===----------------------------------------------------------------------===//
// Words
//===----------------------------------------------------------------------===//

bool ModuleLowering::isPlainWord(Type type) {
  ArrayRef<Type> words = representation.getWords(type);
  return words.size() == 1 && !isa<lam::RefType>(words.front());
}

Value ModuleLowering::toWord(OpBuilder &builder, Location loc,
                             Value converted) {
  Type type = converted.getType();
  Type word = builder.getI64Type();
  if (isa<LLVM::LLVMArrayType>(type))
    return LLVM::ExtractValueOp::create(builder, loc, converted,
                                        ArrayRef<int64_t>{0});
  if (isa<LLVM::LLVMPointerType>(type))
    return LLVM::PtrToIntOp::create(builder, loc, word, converted);
  Type bits = builder.getIntegerType(type.getIntOrFloatBitWidth());
  if (type != bits)
    converted = LLVM::BitcastOp::create(builder, loc, bits, converted);
  return bits == word ? converted
                      : LLVM::ZExtOp::create(builder, loc, word, converted);
}

Value ModuleLowering::fromWord(OpBuilder &builder, Location loc, Value word,
                               Type convertedType) {
  if (isa<LLVM::LLVMArrayType>(convertedType))
    return CodeBuilder(loc, builder).makeArray(word.getType(), word);
  if (isa<LLVM::LLVMPointerType>(convertedType))
    return LLVM::IntToPtrOp::create(builder, loc, convertedType, word);
  Type bits = builder.getIntegerType(convertedType.getIntOrFloatBitWidth());
  if (bits != word.getType())
    word = LLVM::TruncOp::create(builder, loc, bits, word);
  return bits == convertedType
             ? word
             : LLVM::BitcastOp::create(builder, loc, convertedType, word);
}

Value ModuleLowering::allocate(OpBuilder &builder, Location loc,
                               Type convertedType) {
  CodeBuilder entry(loc, builder);
  entry.setInsertionPointToStart(&getEntryBlock(builder));
  Type type = isa<LLVM::LLVMArrayType>(convertedType) ? convertedType
                                                      : entry.getI64Type();
  return LLVM::AllocaOp::create(entry, entry.getPointerType(), type,
                                entry.makeInt(1), wordBytes);
}

//===----------------------------------------------------------------------===//
// Constants
//===----------------------------------------------------------------------===//

LLVM::GlobalOp ModuleLowering::defineConstant(StringRef name, Type type,
                                              Attribute value) {
  auto builder = OpBuilder::atBlockBegin(module.getBody());
  auto global = LLVM::GlobalOp::create(builder, module.getLoc(), type,
                                       /*isConstant=*/true,
                                       LLVM::Linkage::Private, name, value);
  global.setUnnamedAddr(LLVM::UnnamedAddr::Global);
  if (!isa_and_nonnull<StringAttr>(value))
    global.setAlignment(wordBytes);
  return global;
}

LLVM::GlobalOp ModuleLowering::defineConstant(StringRef name,
                                              Initializer initializer) {
  auto block = std::make_unique<Block>();
  OpBuilder builder(module.getContext());
  builder.setInsertionPointToEnd(block.get());
  Value value = initializer(builder, module.getLoc());
  LLVM::ReturnOp::create(builder, module.getLoc(), value);
  LLVM::GlobalOp global = defineConstant(name, value.getType(), {});
  global.getInitializerRegion().push_back(block.release());
  return global;
}

LLVM::GlobalOp ModuleLowering::getConstant(StringRef stem, Attribute key,
                                           Initializer initializer) {
  if (LLVM::GlobalOp known = constants.lookup({stem, key}))
    return known;
  LLVM::GlobalOp global = defineConstant(getFreshName(stem), initializer);
  return constants[{stem, key}] = global;
}

LLVM::GlobalOp ModuleLowering::getDataConstant(Attribute data) {
  LLVM::GlobalOp &global = constants[{"data", data}];
  if (global)
    return global;
  Type type;
  if (auto text = dyn_cast<StringAttr>(data))
    type = LLVM::LLVMArrayType::get(IntegerType::get(data.getContext(), 8),
                                    text.size());
  else if (auto elements = cast<ElementsAttr>(data))
    type = LLVM::LLVMArrayType::get(elements.getElementType(), elements.size());
  return global = defineConstant(getFreshName("data"), type, data);
}

Value ModuleLowering::getConstantData(OpBuilder &builder, Location loc,
                                      Attribute data) {
  return LLVM::AddressOfOp::create(builder, loc, getDataConstant(data));
}

static StringAttr toCString(StringAttr text) {
  return StringAttr::get(text.getContext(), text.str() + '\0');
}

Value ModuleLowering::getSite(OpBuilder &builder, Location loc, StringAttr file,
                              unsigned line, unsigned column) {
  if (line == 0)
    return LLVM::ZeroOp::create(builder, loc,
                                builder.getType<LLVM::LLVMPointerType>());
  LocationAttr key = FileLineColLoc::get(file, line, column);
  return LLVM::AddressOfOp::create(
      builder, loc,
      getConstant("site", key, [&](OpBuilder &inner, Location at) {
        CodeBuilder code(at, inner);
        return code.makeStruct({getConstantData(code, at, toCString(file)),
                                code.makeInt(line, 32),
                                code.makeInt(column, 32)});
      }));
}

Value ModuleLowering::getSite(OpBuilder &builder, Location loc) {
  auto range = loc->findInstanceOf<FileLineColRange>();
  return range ? getSite(builder, loc, range.getFilename(),
                         range.getStartLine(), range.getStartColumn())
               : getSite(builder, loc, {}, 0, 0);
}

Value ModuleLowering::getStaticObject(OpBuilder &builder, Location loc,
                                      LayoutKind kind, unsigned tag,
                                      FlatSymbolRefAttr code) {
  Attribute key =
      code ? Attribute(code)
           : builder.getDenseI32ArrayAttr({int32_t(kind), int32_t(tag)});
  return LLVM::AddressOfOp::create(
      builder, loc,
      getConstant("object", key, [&](OpBuilder &inner, Location at) {
        CodeBuilder fields(at, inner);
        Type pointer = fields.getPointerType();
        SmallVector<Value> payload;
        if (code)
          payload = {LLVM::AddressOfOp::create(fields, pointer, code)};
        unsigned layout =
            kind == LayoutKind::Buffer
                ? byteBufferLayout
                : getLayoutIndex(kind, ValueRange(payload).getTypes());
        if (kind == LayoutKind::Buffer)
          payload.assign(2, LLVM::ZeroOp::create(fields, pointer));
        payload.insert(payload.begin(), {fields.makeInt(INT32_MIN, 32),
                                         fields.makeInt(int16_t(layout), 16),
                                         fields.makeInt(int16_t(tag), 16)});
        return fields.makeStruct(payload);
      }));
}

//===----------------------------------------------------------------------===//
// Layouts and tables
//===----------------------------------------------------------------------===//

Value ModuleLowering::buildLayout(OpBuilder &builder, Location loc,
                                  LayoutKind kind, TypeRange words) {
  SmallVector<int32_t> references;
  for (auto [position, word] : llvm::enumerate(words))
    if (isa<lam::RefType>(word))
      references.push_back(position);
  unsigned bytes = kind == LayoutKind::Buffer
                       ? lam::Representation::getElementBytes(words)
                       : words.size() * wordBytes;
  CodeBuilder code(loc, builder);
  return code.makeStruct(
      {code.makeInt(bytes, 32), code.makeInt(references.size(), 32),
       code.makeInt(int64_t(kind), 16),
       references.empty()
           ? LLVM::ZeroOp::create(code, code.getPointerType())
           : getConstantData(code, loc, code.getI32TensorAttr(references))});
}

Value ModuleLowering::getLayout(OpBuilder &builder, Location loc, Type type) {
  TupleType words = builder.getTupleType(representation.getWords(type));
  return LLVM::AddressOfOp::create(
      builder, loc,
      getConstant(
          "layout", TypeAttr::get(words), [&](OpBuilder &inner, Location at) {
            return buildLayout(inner, at, LayoutKind::Value, words.getTypes());
          }));
}

unsigned ModuleLowering::getLayoutIndex(LayoutKind kind, TypeRange words) {
  TupleType shape = TupleType::get(module.getContext(), words);
  return layoutIndices
      .try_emplace({unsigned(kind), shape}, layoutIndices.size())
      .first->second;
}

void ModuleLowering::emitLayoutTable() {
  auto init = module.lookupSymbol<LLVM::LLVMFuncOp>("lamfork_init");
  if (!init || init.isExternal())
    return;
  LLVM::GlobalOp table = defineConstant(
      getFreshName("layouts"), [&](OpBuilder &builder, Location loc) {
        SmallVector<Value> entries;
        for (auto [kind, shape] : layoutIndices.keys())
          entries.push_back(
              buildLayout(builder, loc, LayoutKind(kind), shape.getTypes()));
        return CodeBuilder(loc, builder)
            .makeArray(entries.front().getType(), entries);
      });
  auto builder = OpBuilder::atBlockBegin(&init.front());
  call(builder, init.getLoc(), LAMFORK_RUNTIME(lamfork_set_layouts),
       LLVM::AddressOfOp::create(builder, init.getLoc(), table).getResult());
}

void ModuleLowering::emitLocationNames(ArrayAttr names) {
  Builder builder(module.getContext());
  LLVM::GlobalOp count =
      defineConstant("lamfork_location_count", builder.getI64Type(),
                     builder.getI64IntegerAttr(names.size()));
  LLVM::GlobalOp table = defineConstant(
      "lamfork_location_names", [&](OpBuilder &inner, Location loc) {
        CodeBuilder code(loc, inner);
        SmallVector<Value> entries;
        for (auto name : names.getAsRange<StringAttr>())
          entries.push_back(getConstantData(code, loc, toCString(name)));
        return code.makeArray(code.getPointerType(), entries);
      });
  count.setLinkage(LLVM::Linkage::External);
  table.setLinkage(LLVM::Linkage::External);
}

LogicalResult ModuleLowering::finish(ArrayAttr locationNames) {
  if (Type type = representation.getInvalidType())
    return module.emitError() << type << " has no representation";
  if (layoutIndices.size() > maxLayouts)
    return module.emitError()
           << "the program has more than " << maxLayouts << " layouts of data";
  emitLayoutTable();
  if (locationNames)
    emitLocationNames(locationNames);
  return success();
}
