// Projects the ops that move the values of a set's members. A set is one name
// however many members it has, so none of this loops.

#include "Erasure.h"
#include "Projector.h"
#include "lamfork/Dialect/Net/IR/NetOps.h"

using namespace mlir;

namespace lamfork::epp {

Value Projector::getMembers(Operation *user, chor::SetAttr set) {
  SmallVector<Value> names = llvm::map_to_vector(
      view.inOrder(set), [&](StringAttr name) { return getName(user, name); });
  return builder.createOrFold<lam::LocSetOp>(user->getLoc(), names);
}

Value Projector::getHolders(Operation *user, Value value) {
  return getMembers(user, chor::getOwners(value.getType()));
}

Projector::Shares Projector::ifActor(Operation *op, Emit emit) {
  return ifIn(op->getLoc(), chor::getAllOwners(op), op->getResultTypes(), emit);
}

Projector::Shares Projector::project(chor::RanksOp op) {
  return ifActor(op, [&] {
    return Shares{
        net::PositionOp::create(builder, op.getLoc(), getHolders(op, op))};
  });
}

Projector::Shares Projector::project(chor::GatherOp op) {
  return ifActor(op, [&] {
    Value value = getShareOrAbsent(op.getValue());
    Value senders = getHolders(op, op.getValue());
    return Shares{net::GatherOp::create(builder, op.getLoc(),
                                        eraseType(op.getType()), value, senders,
                                        getHolders(op, op))};
  });
}

Projector::Shares Projector::project(chor::ScatterOp op) {
  return ifActor(op, [&] {
    Value array = getShareOrAbsent(op.getArray());
    Value sender =
        getName(op, llvm::getSingleElement(
                        op.getArray().getType().getHolders().getNames()));
    return Shares{net::ScatterOp::create(builder, op.getLoc(),
                                         eraseType(op.getType()), array, sender,
                                         getHolders(op, op))};
  });
}

Projector::Shares Projector::project(chor::ExchangeOp op) {
  return ifActor(op, [&] {
    Value array = getShareOrAbsent(op.getArray());
    Value senders = getHolders(op, op.getArray());
    return Shares{net::ExchangeOp::create(builder, op.getLoc(), array.getType(),
                                          array, senders, getHolders(op, op))};
  });
}

Projector::Shares Projector::projectShift(Operation *op, Value value,
                                          Value distance, bool isCyclic) {
  return ifActor(op, [&] {
    Value share = getShareOrAbsent(value);
    Value places = getShareOrAbsent(distance);
    auto shift = net::ShiftOp::create(builder, op->getLoc(), share.getType(),
                                      builder.getI1Type(), share, places,
                                      getHolders(op, value), isCyclic);
    return Shares(shift.getResults().take_front(op->getNumResults()));
  });
}

Projector::Shares Projector::project(chor::ShiftOp op) {
  return projectShift(op, op.getValue(), op.getDistance(), /*isCyclic=*/false);
}

Projector::Shares Projector::project(chor::RotateOp op) {
  return projectShift(op, op.getValue(), op.getDistance(), /*isCyclic=*/true);
}

Projector::Shares Projector::project(chor::AllReduceOp op) {
  return ifActor(op, [&] {
    Value value = getShareOrAbsent(op.getValue());
    Value combine = getShareOrAbsent(op.getCombine());
    return Shares{net::AllReduceOp::create(builder, op.getLoc(),
                                           value.getType(), value, combine,
                                           getHolders(op, op))};
  });
}

Projector::Shares Projector::project(chor::SetAtOp op) {
  return ifIn(
      op.getLoc(), op.getReplacement().getType().getHolders(),
      op->getResultTypes(),
      [&] { return Shares{getShare(op.getReplacement())}; },
      [&] { return Shares{getShare(op.getValue())}; });
}

} // namespace lamfork::epp
