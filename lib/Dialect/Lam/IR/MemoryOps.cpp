// The ops on heap objects and their verifiers.

#include "lamfork/Dialect/Lam/IR/LamMemoryOps.h"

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
