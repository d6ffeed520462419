// The ops on heap objects and their verifiers.

#include "lamfork/Dialect/Lam/IR/LamMemoryOps.h"

#include "lamfork/ABI/RuntimeFunctions.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;

#define GET_OP_CLASSES
#include "lamfork/Dialect/Lam/IR/LamMemoryOps.cpp.inc"

void LamDialect::registerMemoryOps() {
  addOperations<
#define GET_OP_LIST
#include "lamfork/Dialect/Lam/IR/LamMemoryOps.cpp.inc"
      >();
}

bool lam::isWord(Type type) {
  if (type.isSignlessIntOrFloat())
    return type.getIntOrFloatBitWidth() <= 64;
  return isa<RefType, SiteType, IndexType, LLVM::LLVMPointerType>(type);
}

bool lam::isElementShape(TupleType shape) {
  if (shape.size() == 1)
    if (auto packed = dyn_cast<LLVM::LLVMStructType>(shape.getType(0)))
      return llvm::all_of(packed.getBody(), [](Type type) {
        return type.isIntOrFloat() && isWord(type);
      });
  return llvm::all_of(shape, isWord);
}

TupleType CellNewOp::getShape() {
  SmallVector<Type> types;
  if (getCode())
    types.push_back(LLVM::LLVMPointerType::get(getContext()));
  llvm::append_range(types, getFields().getTypes());
  return TupleType::get(getContext(), types);
}

LogicalResult CellNewOp::verifySymbolUses(SymbolTableCollection &symbols) {
  if (!getCode())
    return success();
  auto code =
      symbols.lookupNearestSymbolFrom<func::FuncOp>(*this, getCodeAttr());
  if (!code || !code->hasAttr(entryAttrName))
    return emitOpError("expects ")
           << getCodeAttr() << " to be a function marked " << entryAttrName;
  if (auto name =
          code->getAttrOfType<FlatSymbolRefAttr>(borrowingEntryAttrName))
    if (auto twin = symbols.lookupNearestSymbolFrom<func::FuncOp>(*this, name);
        !twin || twin.isExternal() || !twin->hasAttr(entryAttrName) ||
        twin.getFunctionType() != code.getFunctionType())
      return emitOpError("expects ") << name << " to be code of the same type";
  return success();
}

LogicalResult CellLoadOp::inferReturnTypes(MLIRContext *,
                                           std::optional<Location> loc,
                                           Adaptor adaptor,
                                           SmallVectorImpl<Type> &types) {
  TypeAttr shapeAttr = adaptor.getShapeAttr();
  auto shape = shapeAttr ? dyn_cast<TupleType>(shapeAttr.getValue()) : nullptr;
  if (!shape || !adaptor.getIndexAttr() || adaptor.getIndex() >= shape.size())
    return emitOptionalError(loc, "the cell has no such field");
  types.push_back(shape.getType(adaptor.getIndex()));
  return success();
}

static LogicalResult verifySlot(Operation *user, FlatSymbolRefAttr name,
                                Type type, SymbolTableCollection &symbols) {
  auto slot = symbols.lookupNearestSymbolFrom<SlotOp>(user, name);
  if (!slot || slot.getType() != type)
    return user->emitOpError("expects ")
           << name << " to be a slot of type " << type;
  return success();
}

LogicalResult SlotLoadOp::verifySymbolUses(SymbolTableCollection &symbols) {
  return verifySlot(*this, getSlotAttr(), getType(), symbols);
}

LogicalResult SlotStoreOp::verifySymbolUses(SymbolTableCollection &symbols) {
  return verifySlot(*this, getSlotAttr(), getValue().getType(), symbols);
}

LogicalResult CheckOp::verify() {
  if (getArgs().size() > maxArgs ||
      getMessage().count('%') != getArgs().size() ||
      getMessage().count("%ld") != getArgs().size())
    return emitOpError("expects one %ld for each of at most ")
           << maxArgs << " arguments";
  return success();
}

static bool fits(Type type, abi::CType declared) {
  switch (declared.kind) {
  case abi::CType::Void:
    return !type;
  case abi::CType::Integer:
    return type && type.isInteger(declared.bits);
  case abi::CType::Float:
    return type && type.isFloat() &&
           type.getIntOrFloatBitWidth() == declared.bits;
  case abi::CType::Site:
    return isa_and_nonnull<SiteType>(type);
  case abi::CType::Pointer:
    return isa_and_nonnull<LLVM::LLVMPointerType>(type);
  case abi::CType::Fiber:
  case abi::CType::Other:
    return false;
  }
  llvm_unreachable("every kind has a case");
}

static bool fits(CCallOp call, const abi::Function &declared) {
  ArrayRef<abi::CType> params = declared.params;
  if (params.empty() || params.consume_front().kind != abi::CType::Fiber)
    return false;
  if (size_t words = call.getWritten().size()) {
    if (params.empty() || params.back().kind != abi::CType::Pointer ||
        params.consume_back().bits != 8 * wordBytes * words)
      return false;
  }
  SmallVector<Type> args(call.getArgs().getTypes());
  llvm::erase_if(args, llvm::IsaPred<RefType>);
  return llvm::equal(
             args, params,
             [](Type arg, abi::CType param) { return fits(arg, param); }) &&
         fits(call.getReturned() ? call.getReturned().getType() : Type(),
              declared.result);
}

LogicalResult CCallOp::verify() {
  if (getIsExtern() && abi::isRuntimeSymbol(getCallee()))
    return emitOpError("cannot call `")
           << getCallee()
           << "` as the program's own: the runtime has that name";
  const abi::Function *declared = abi::findRuntimeFunction(getCallee());
  if (declared && !fits(*this, *declared))
    return emitOpError("does not fit the runtime's declaration of `")
           << getCallee() << '`';
  return success();
}
