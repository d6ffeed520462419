// Verifiers and folders of the ops on location names.

#include "lamfork/Dialect/Lam/IR/LamOps.h"

using namespace mlir;
using namespace lamfork::lam;

OpFoldResult LocConstantOp::fold(FoldAdaptor) { return getIndexAttr(); }

OpFoldResult LocToIntOp::fold(FoldAdaptor adaptor) {
  if (auto index = dyn_cast_or_null<IntegerAttr>(adaptor.getName()))
    return IntegerAttr::get(getType(), index.getInt() + 1);
  if (auto fromInt = getName().getDefiningOp<LocFromIntOp>())
    return fromInt.getWord();
  return {};
}

LogicalResult LocSetOp::verify() {
  for (Type type : getParts().getTypes())
    if (!isa<LocType>(type) &&
        !isa_and_nonnull<LocType>(getSequenceElementType(type)))
      return emitOpError("expects names, sets or arrays of names, not ")
             << type;
  return success();
}

OpFoldResult LocSetOp::fold(FoldAdaptor) {
  if (getParts().size() == 1 && isa<LocSetType>(getParts().front().getType()))
    return getParts().front();
  return {};
}
