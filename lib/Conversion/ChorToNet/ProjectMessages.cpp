// Projects sends and selections. One between two roles of one location is no
// code at all.

#include "Erasure.h"
#include "Projector.h"
#include "lamfork/Dialect/Net/IR/NetOps.h"

using namespace mlir;

namespace lamfork::epp {

SmallVector<Value> Projector::getPeers(Operation *user, StringAttr sender,
                                       chor::SetAttr recipients) {
  SmallVector<Value> peers;
  for (StringAttr name : view.inOrder(recipients)) {
    bool isMine = view.lookup(name).kind == chor::Kind::Loc &&
                  view.isIn(chor::SetAttr::of(name)) == Answer::Yes;
    if (name != sender && !isMine)
      peers.push_back(getName(user, name));
  }
  return peers;
}

Projector::Shares Projector::projectSend(Operation *op, StringAttr sender,
                                         chor::SetAttr recipients) {
  Location loc = op->getLoc();
  TypeRange types = op->getResultTypes();
  bool isTuple = types.size() > 1;
  auto keep = [&] {
    return llvm::map_to_vector(op->getOperands(),
                               [&](Value value) { return getShare(value); });
  };
  auto send = [&] {
    SmallVector<Value> peers = getPeers(op, sender, recipients);
    if (peers.empty())
      return keep();
    Shares parts = llvm::map_to_vector(op->getOperands(), [&](Value value) {
      return getShareOrAbsent(value);
    });
    Value message =
        isTuple ? lam::TupleMakeOp::create(builder, loc, parts) : parts.front();
    net::SendOp::create(builder, loc, message, peers);
    return keep();
  };
  auto receive = [&] {
    Type type = isTuple ? builder.getTupleType(types) : types.front();
    Value message =
        net::RecvOp::create(builder, loc, eraseType(type), getName(op, sender));
    if (!isTuple)
      return Shares{message};
    Shares parts;
    for (size_t index : llvm::seq(types.size()))
      parts.push_back(lam::TupleGetOp::create(builder, loc, message, index));
    return parts;
  };
  return ifIn(loc, chor::SetAttr::of(sender), types, send, [&] {
    return ifIn(loc, recipients.without(sender), types, receive, keep);
  });
}

Projector::Shares Projector::project(chor::SendOp op) {
  return projectSend(op, op.getSenderAttr(), op.getRecipients());
}

Projector::Shares Projector::project(chor::JoinedSendOp op) {
  return projectSend(op, op.getSenderAttr(), op.getRecipients());
}

/// A thread's code stands inside its parent's, and sees the parent's share.
Projector::Shares Projector::project(chor::InheritOp op) {
  return {shares.lookup(op.getValue())};
}

Projector::Shares Projector::project(chor::SelectOp op) {
  Location loc = op.getLoc();
  StringAttr sender = op.getSenderAttr();
  auto choose = [&] {
    SmallVector<Value> peers = getPeers(op, sender, op.getRecipients());
    if (!peers.empty())
      net::ChooseOp::create(builder, loc, op.getLabelAttr(), peers);
    return Shares();
  };
  // The arm is empty. A merge with another label moves what follows into it.
  auto allow = [&] {
    auto receipt = net::AllowOp::create(
        builder, loc, TypeRange(), getName(op, sender),
        builder.getArrayAttr(op.getLabelAttr()), /*armsCount=*/1);
    net::AllowOp::ensureTerminator(receipt.getArms().front(), builder, loc);
    return Shares();
  };
  return ifIn(loc, chor::SetAttr::of(sender), {}, choose, [&] {
    return ifIn(loc, op.getRecipients().without(sender), {}, allow);
  });
}

} // namespace lamfork::epp
