// Projects the ops that bind a name: `let loc`, `let locset` and forks.

#include "Projector.h"
#include "lamfork/Dialect/Net/IR/NetOps.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace mlir;

namespace lamfork::epp {

/// A region is projected once with a real thread and once fused only if it is
/// this small. Otherwise there is one copy, which tests the thread's role.
constexpr unsigned maxCopiedOps = 400;
constexpr unsigned maxCopiedForks = 3;

Projector::Shares Projector::project(chor::BindOp op) {
  llvm::SaveAndRestore roles(view.roles);
  StringAttr name = op.getBoundAttr();
  Value value = getShare(op.getValue());
  view.bind(name, {op.getKind(), value, op.getCandidates()});
  if (value && view.isIn(op.getCandidates()) != Answer::No)
    view.roles[name] =
        net::AmIOp::create(builder, NameLoc::get(name, op.getLoc()), value);

  std::function<Shares()> projectRegion = [&] {
    StringAttr role = view.findUndecided(chor::SetAttr::of(name));
    if (role && decidedBinds.contains(op))
      return decide(op.getLoc(), role, op.getResultTypes(), projectRegion);
    return projectBlock(*op.getBody());
  };
  return projectRegion();
}

Value Projector::startThread(chor::ForkOp op) {
  StringAttr thread = op.getThreadAttr();
  Location loc = NameLoc::get(thread, op.getLoc());
  Value count = op.getCount();
  Operation *fork =
      count ? net::ForkGroupOp::create(builder, loc, getShareOrAbsent(count))
                  .getOperation()
            : net::ForkOp::create(builder, loc);
  Value name = fork->getResult(0);
  {
    OpBuilder::InsertionGuard guard(builder);
    Block *task = builder.createBlock(&fork->getRegion(0));
    llvm::SaveAndRestore roles(view.roles, {});
    llvm::SaveAndRestore child(self,
                               Value(task->addArgument(self.getType(), loc)));
    llvm::SaveAndRestore ownCode(isRealCopy, false);
    view.bind(thread, {op.getKind(),
                       count ? task->addArgument(name.getType(), loc) : self});
    view.assume(thread, true);
    projectBlock(*op.getBody());
    net::ExitOp::create(builder, op.getBody()->getTerminator()->getLoc());
  }
  SmallVector<Value> told = getPeers(op, op.getParentAttr(), op.getTold());
  if (!told.empty())
    net::SendOp::create(builder, op.getLoc(), name, told);
  return name;
}

bool Projector::isWorthCopying(chor::ForkOp op) const {
  unsigned opCount = 0, forkCount = 0;
  WalkResult walked = chor::walkBody(op, [&](Operation *inner) {
    auto fork = dyn_cast<chor::ForkOp>(inner);
    forkCount += fork && projection.isFused(fork);
    return ++opCount > maxCopiedOps || forkCount > maxCopiedForks
               ? WalkResult::interrupt()
               : WalkResult::advance();
  });
  return !isRealCopy && !walked.wasInterrupted();
}

/// Fusion: the thread is just one more role of its parent, unless the runtime
/// wants a real one.
Projector::Shares Projector::projectBothWays(chor::ForkOp op) {
  StringAttr thread = op.getThreadAttr();
  auto real = [&] {
    view.bind(thread, {chor::Kind::Loc, startThread(op)});
    llvm::SaveAndRestore copy(isRealCopy, true);
    return projectBlock(*op.getBody());
  };
  auto fused = [&] {
    llvm::SaveAndRestore roles(view.roles);
    view.bind(thread, {chor::Kind::Loc, self});
    view.assume(thread, true);
    return projectBlock(*op.getBody());
  };
  return emitIf(op.getLoc(), net::ShouldForkOp::create(builder, op.getLoc()),
                op.getResultTypes(), real, fused);
}

Projector::Shares Projector::project(chor::ForkOp op) {
  Location loc = op.getLoc();
  chor::SetAttr parent = chor::SetAttr::of(op.getParentAttr());
  Answer isParent = view.isIn(parent);
  bool mayFuse = isParent != Answer::No && projection.isFused(op);
  llvm::SaveAndRestore outerFusions(fusions);
  if (mayFuse)
    fusions.push_back(op);
  if (mayFuse && isParent == Answer::Yes && isWorthCopying(op))
    return projectBothWays(op);

  // Each case gives the thread's name and then, if it may be fused, whether it
  // is. An absent truth value is false.
  chor::SetAttr everyone = chor::SetAttr::everyone(op.getContext());
  Type nameType =
      op.getCount() ? builder.getType<lam::LocSetType>() : self.getType();
  SmallVector<Type> types{chor::AtType::get(nameType, everyone)};
  if (mayFuse)
    types.push_back(chor::AtType::get(builder.getI1Type(), everyone));

  auto real = [&] { return Shares{startThread(op)}; };
  auto fused = [&] {
    return Shares{self, arith::ConstantIntOp::create(builder, loc, 1, 1)};
  };
  auto asParent = [&] {
    if (!mayFuse)
      return real();
    return emitIf(loc, net::ShouldForkOp::create(builder, loc), types, real,
                  fused);
  };
  auto asTold = [&] {
    return Shares{
        net::RecvOp::create(builder, NameLoc::get(op.getThreadAttr(), loc),
                            nameType, getName(op, op.getParentAttr()))};
  };
  Shares outcome = ifIn(loc, parent, types, asParent, [&] {
    return ifIn(loc, op.getTold().without(op.getParentAttr()), types, asTold);
  });
  outcome.resize(types.size());

  llvm::SaveAndRestore roles(view.roles);
  view.bind(op.getThreadAttr(), {op.getKind(), outcome.front(), parent});
  if (mayFuse)
    view.roles[op.getThreadAttr()] = outcome.back();
  return projectBlock(*op.getBody());
}

} // namespace lamfork::epp
