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

Projector::Shares Projector::project(chor::SendOp op) {
  Location loc = op.getLoc();
  StringAttr sender = op.getSenderAttr();
  auto keep = [&] { return Shares{getShare(op.getValue())}; };
  auto send = [&] {
    SmallVector<Value> peers = getPeers(op, sender, op.getRecipients());
    if (!peers.empty())
      net::SendOp::create(builder, loc, getShareOrAbsent(op.getValue()), peers);
    return keep();
  };
  auto receive = [&] {
    return Shares{net::RecvOp::create(builder, loc, eraseType(op.getType()),
                                      getName(op, sender))};
  };
  TypeRange types = op->getResultTypes();
  return ifIn(loc, chor::SetAttr::of(sender), types, send, [&] {
    return ifIn(loc, op.getRecipients().without(sender), types, receive, keep);
  });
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
