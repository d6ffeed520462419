// What the passes that change sends share.

#include "Sends.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"

using namespace mlir;

namespace lamfork::chor {

SmallVector<SendOp> findChangeableSends(ModuleOp module) {
  SmallVector<SendOp> sends;
  SymbolTableCollection symbols;
  for (FuncOp choreography : module.getOps<FuncOp>())
    forEachBodyOp(choreography, [&](Operation *op) {
      auto send = dyn_cast<SendOp>(op);
      if (send && knowsBranchesAround(send, send.getActors(symbols)))
        sends.push_back(send);
    });
  return sends;
}

void dropPayload(SendOp send) {
  assert(send->use_empty() && "somebody still needs the payload");
  OpBuilder builder(send);
  Location loc = send.getLoc();
  Type unit = builder.getTupleType({});
  SetAttr sender = SetAttr::of(send.getSenderAttr());
  auto nothing = LocalOp::create(builder, loc, AtType::get(unit, sender),
                                 ValueRange(), /*io=*/false, /*derived=*/true);
  builder.createBlock(&nothing.getRegion());
  ResultOp::create(builder, loc, lam::TupleMakeOp::create(builder, loc));
  send.getValueMutable().assign(nothing);
  send.getResult().setType(
      AtType::get(unit, sender.unite(send.getRecipients())));
}

bool isPlainValue(Operation *op) {
  return !cast<BodyOpInterface>(op).isStep() && !isa<YieldOp>(op) &&
         (op->getNumRegions() == 0 || isa<LocalOp>(op));
}

void remarkAt(Operation *op, const Twine &message) {
  if (!op->getParentOfType<FuncOp>().isInPrelude())
    emitRemark(op->getLoc(), message);
}

} // namespace lamfork::chor
