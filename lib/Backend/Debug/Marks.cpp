// Stores a mark in a location.

#include "Marks.h"

#include "mlir/IR/Builders.h"

using namespace mlir;
using namespace lamfork;

Location Mark::encode(Location place) const {
  Builder builder(place.getContext());
  return FusedLoc::get(
      place.getContext(), place,
      builder.getDictionaryAttr(
          {{"variable", name},
           {"parameter", builder.getI64IntegerAttr(parameter)},
           {"assignment", builder.getBoolAttr(isAssignment)}}));
}

std::optional<Mark> Mark::decode(Location location) {
  auto fused = dyn_cast<FusedLocWith<DictionaryAttr>>(location);
  if (!fused)
    return std::nullopt;
  auto name = fused.getMetadata().getAs<StringAttr>("variable");
  auto parameter = fused.getMetadata().getAs<IntegerAttr>("parameter");
  auto isAssignment = fused.getMetadata().getAs<BoolAttr>("assignment");
  if (!name || !parameter || !isAssignment)
    return std::nullopt;
  return Mark{name, unsigned(parameter.getInt()), isAssignment.getValue()};
}
