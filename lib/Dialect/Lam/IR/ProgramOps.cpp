// Verifiers and builders of constants and sites.

#include "lamfork/Dialect/Lam/IR/LamOps.h"

#include "mlir/Dialect/Func/IR/FuncOps.h"

using namespace mlir;
using namespace lamfork::lam;

LogicalResult GlobalOp::verifySymbolUses(SymbolTableCollection &symbols) {
  auto function = symbols.lookupNearestSymbolFrom<func::FuncOp>(
      *this, getInitializerAttr());
  auto expected = FunctionType::get(getContext(), {}, getType());
  if (!function || function.getFunctionType() != expected ||
      !getTypeParams(function).empty())
    return emitOpError("expects an initialiser of type ") << expected;
  return success();
}

LogicalResult GlobalGetOp::verifySymbolUses(SymbolTableCollection &symbols) {
  auto global =
      symbols.lookupNearestSymbolFrom<GlobalOp>(*this, getGlobalAttr());
  if (!global || global.getType() != getType())
    return emitOpError("expects ")
           << getGlobalAttr() << " to be a global of type " << getType();
  return success();
}

void SiteOp::build(OpBuilder &builder, OperationState &state, Location place) {
  if (auto range = place->findInstanceOf<FileLineColRange>())
    return build(builder, state, range.getFilename().getValue(),
                 range.getStartLine(), range.getStartColumn());
  build(builder, state, "<unknown>", 0, 0);
}
