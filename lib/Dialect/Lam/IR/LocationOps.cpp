// Verifiers and folders of the ops on location names.

#include "lamfork/Dialect/Lam/IR/LamOps.h"

using namespace mlir;
using namespace lamfork::lam;

/// The list of the module around `op`, or null. It comes first in a module of
/// the front end's, so the search is short.
static LocationsOp findLocations(Operation *op) {
  if (auto module = op->getParentOfType<ModuleOp>())
    if (auto lists = module.getOps<LocationsOp>(); !lists.empty())
      return *lists.begin();
  return {};
}

LogicalResult LocationsOp::verify() {
  if (findLocations(*this) != *this)
    return emitOpError("must be the only list of locations in its module");
  llvm::SmallDenseSet<Attribute> seen;
  for (Attribute name : getNames())
    if (!seen.insert(name).second)
      return emitOpError("declares ") << name << " twice";
  return success();
}

LogicalResult LocConstantOp::verify() {
  // An invalid list has no names yet to count, and its own error.
  if (LocationsOp list = findLocations(*this); list && list.getNamesAttr())
    if (size_t count = list.getNames().size(); getIndex() >= count)
      return emitOpError("is beyond the ") << count << " declared locations";
  return success();
}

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
