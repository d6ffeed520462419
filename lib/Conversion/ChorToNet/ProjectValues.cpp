// Projects local computations, and the ops that only make or take apart values.

#include "Erasure.h"
#include "Projector.h"
#include "lamfork/Dialect/Net/IR/NetOps.h"
#include "mlir/IR/IRMapping.h"

using namespace mlir;

namespace lamfork::epp {

Value Projector::getName(Operation *user, StringAttr name) {
  const Viewpoint::Name &facts = view.lookup(name);
  if (facts.position < projection.locations.size())
    return lam::LocConstantOp::create(builder, user->getLoc(), facts.position);
  if (facts.value)
    return facts.value;
  report(user, Obstacle::UnknownName{name});
  auto generic =
      chor::GenericAttr::get(name.getContext(), name, facts.kind, {});
  return lam::AbsentOp::create(builder, user->getLoc(), getNameType(generic));
}

Projector::Shares Projector::project(chor::LocalOp op) {
  return ifIn(
      op.getLoc(), op.getType().getHolders(), op->getResultTypes(), [&] {
        Shares inputs = llvm::map_to_vector(op.getInputs(), [&](Value input) {
          return getShareOrAbsent(input);
        });
        auto compute = net::ComputeOp::create(builder, op.getLoc(),
                                              eraseType(op.getType()), inputs,
                                              op.getIo(), op.getDerived());
        compute.setEach(op.getType().isEach() && !op.getDerived());
        IRMapping mapping;
        op.getRegion().cloneInto(&compute.getRegion(), mapping);
        for (Block &block : compute.getRegion()) {
          if (auto result = dyn_cast<chor::ResultOp>(block.back())) {
            OpBuilder atEnd(result);
            net::YieldOp::create(atEnd, result.getLoc(), result.getValue());
            result.erase();
          }
        }
        return Shares{compute};
      });
}

Projector::Shares Projector::project(chor::NameOp op) {
  if (!mayHold(op.getType()))
    return {};
  return {getName(op, op.getNamedAttr())};
}

/// A forgotten part of a tuple must not keep the merge from comparing it. The
/// share stays as it is where it can, so that a tail call stays one.
Value Projector::forget(Location loc, Value share, Type from, Type to) {
  if (!share || !mayHold(to))
    return mayHold(from) ? nullptr : share;
  auto tuple = dyn_cast<TupleType>(to);
  if (!tuple)
    return share;
  Shares parts;
  bool isUnchanged = true;
  for (auto [index, type] : llvm::enumerate(tuple)) {
    Value part = builder.createOrFold<lam::TupleGetOp>(loc, share, index);
    Value kept = forget(loc, part, cast<TupleType>(from).getType(index), type);
    isUnchanged &= kept == part;
    parts.push_back(orAbsent(loc, kept, type));
  }
  return isUnchanged ? share : lam::TupleMakeOp::create(builder, loc, parts);
}

Projector::Shares Projector::project(chor::NarrowOp op) {
  return {forget(op.getLoc(), getShare(op.getValue()), op.getValue().getType(),
                 op.getType())};
}

Projector::Shares Projector::project(chor::PackOp op) {
  if (!mayHold(op.getType()))
    return {};
  Shares parts = llvm::map_to_vector(
      op.getParts(), [&](Value part) { return getShareOrAbsent(part); });
  return {lam::TupleMakeOp::create(builder, op.getLoc(), parts)};
}

Projector::Shares Projector::project(chor::UnpackOp op) {
  Value tuple = getShare(op.getTuple());
  Shares parts(op.getNumResults());
  for (auto [index, part] : llvm::enumerate(op.getParts()))
    if (tuple && mayHold(part.getType()))
      parts[index] =
          builder.createOrFold<lam::TupleGetOp>(op.getLoc(), tuple, index);
  return parts;
}

Projector::Shares Projector::project(chor::VariantOp op) {
  if (!mayHold(op.getType()))
    return {};
  Shares payload = llvm::map_to_vector(
      op.getPayload(), [&](Value part) { return getShareOrAbsent(part); });
  return {lam::VariantMakeOp::create(
      builder, op.getLoc(), eraseType(op.getType()), op.getVariant(), payload)};
}

Projector::Shares Projector::project(chor::TagOp op) {
  return ifIn(op.getLoc(), op.getType().getHolders(), op->getResultTypes(),
              [&] {
                return Shares{lam::VariantTagOp::create(
                    builder, op.getLoc(), getShareOrAbsent(op.getValue()))};
              });
}

Projector::Shares Projector::project(chor::PayloadOp op) {
  chor::SetAttr owners = op.getValue().getType().getOwners();
  return ifIn(op.getLoc(), owners, op.getResultTypes(), [&] {
    Value variant = getShareOrAbsent(op.getValue());
    Shares parts(op.getNumResults());
    for (auto [index, part] : llvm::enumerate(op.getParts()))
      if (mayHold(part.getType()))
        parts[index] = lam::VariantPayloadOp::create(
            builder, op.getLoc(), eraseType(part.getType()), variant,
            op.getVariant(), index);
    return parts;
  });
}

} // namespace lamfork::epp
