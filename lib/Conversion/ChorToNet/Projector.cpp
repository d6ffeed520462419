// The walk over a choreography, and the tools that the rules share.

#include "Projector.h"
#include "Erasure.h"
#include "Pruning.h"
#include "lamfork/Dialect/Chor/IR/Dispatch.h"
#include "lamfork/Dialect/Net/IR/NetOps.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace mlir;

namespace lamfork::epp {

/// Each thread, and each decided role, projects a part of the choreography
/// again. These bound how often, so that a blow-up is an error and not a hang.
constexpr int64_t baseFuel = 500'000;
constexpr int64_t copiesOfEachOp = 32;

Projector::Projector(Projection &projection, Instance &instance)
    : projection(projection), instance(instance),
      builder(instance.roles.getContext()) {
  int64_t opCount = 0, forkCount = 0;
  chor::forEachBodyOp(instance.choreography, [&](Operation *op) {
    ++opCount;
    forkCount += isa<chor::ForkOp>(op);
  });
  fuel = baseFuel + opCount * (copiesOfEachOp + forkCount);
}

void Projector::projectInstance() {
  func::FuncOp function = *instance.function;
  Block *body = instance.choreography.getBody();
  Block *entry = builder.createBlock(&function.getBody());
  Location loc = function.getLoc();
  self = net::SelfOp::create(builder, loc);

  for (StringAttr location : projection.locations)
    view.bind(location, {chor::Kind::Loc, nullptr});
  for (chor::GenericAttr generic :
       instance.choreography.getSignature().getGenerics()) {
    Location named = NameLoc::get(generic.getName(), loc);
    Value name;
    if (instance.takes(generic)) {
      name = entry->addArgument(getNameType(generic), named);
    } else if (generic.getKind() == chor::Kind::Loc) {
      name = self;
      self.setLoc(named);
    }
    if (!generic.isType())
      view.bind(generic.getName(), {generic.getKind(), name});
  }
  for (StringAttr role : view.inOrder(instance.roles))
    view.assume(role, true);
  for (BlockArgument input : body->getArguments())
    if (instance.takes(input.getType()))
      shares[input] =
          entry->addArgument(eraseType(input.getType()), input.getLoc());

  projectBlock(*body);
  Operation *yield = body->getTerminator();
  func::ReturnOp::create(builder, yield->getLoc(),
                         getShareOrAbsent(yield->getOperand(0)));
  prune(function.getBody());
}

Projector::Shares Projector::projectOp(Operation *op) {
  if (--fuel <= 0) {
    if (fuel == 0)
      report(op, Obstacle::TooManyCombinations{});
    return {};
  }
  std::optional<Shares> results =
      chor::dispatch<Shares>(op, [&](auto known) { return project(known); });
  assert(results && "the verifier admits only the ops of the dialect");
  return std::move(*results);
}

Projector::Shares Projector::projectBlock(Block &block) {
  for (Operation &op : block.without_terminator())
    setShares(op.getResults(), projectOp(&op));
  return llvm::map_to_vector(block.getTerminator()->getOperands(),
                             [&](Value value) { return getShare(value); });
}

void Projector::report(Operation *op, Obstacle::Cause cause) {
  Forks suspects = fusions;
  op->walk([&](chor::ForkOp fork) {
    if (projection.isFused(fork))
      suspects.push_back(fork);
  });
  projection.obstacles.push_back(
      {op, cause, &instance, view.getCertainRoles(),
       suspects.empty() ? instance.origin.fusions : suspects});
}

//===----------------------------------------------------------------------===//
// Shares
//===----------------------------------------------------------------------===//

bool Projector::mayHold(Type type) const {
  return view.isIn(getKeepers(type)) != Answer::No;
}

Value Projector::getShare(Value value) const {
  return mayHold(value.getType()) ? shares.lookup(value) : nullptr;
}

Value Projector::orAbsent(Location loc, Value share, Type type) {
  if (share)
    return share;
  Type erased = eraseType(type);
  if (lam::isUnit(erased))
    return lam::TupleMakeOp::create(builder, loc);
  return lam::AbsentOp::create(builder, loc, erased);
}

Value Projector::getShareOrAbsent(Value value) {
  return orAbsent(value.getLoc(), getShare(value), value.getType());
}

void Projector::setShares(ValueRange values, ArrayRef<Value> to) {
  for (auto [index, value] : llvm::enumerate(values))
    shares[value] = index < to.size() ? to[index] : nullptr;
}

Projector::Layout::Layout(const Projector &projector, TypeRange all) {
  for (auto [position, type] : llvm::enumerate(all)) {
    if (projector.mayHold(type)) {
      types.push_back(eraseType(type));
      positions.push_back(position);
    }
  }
}

Projector::Shares Projector::Layout::pack(OpBuilder &builder, Location loc,
                                          const Shares &shares) const {
  Shares packed;
  for (auto [position, type] : llvm::zip_equal(positions, types)) {
    Value share = position < shares.size() ? shares[position] : nullptr;
    packed.push_back(share ? share : lam::AbsentOp::create(builder, loc, type));
  }
  return packed;
}

Projector::Shares Projector::Layout::unpack(ValueRange packed) const {
  Shares shares(positions.empty() ? 0 : positions.back() + 1);
  for (auto [position, share] : llvm::zip_equal(positions, packed))
    shares[position] = share;
  return shares;
}

//===----------------------------------------------------------------------===//
// Tests at run time
//===----------------------------------------------------------------------===//

void Projector::fillArm(Location loc, Region &region, const Layout &layout,
                        Emit emit) {
  OpBuilder::InsertionGuard guard(builder);
  builder.createBlock(&region);
  scf::YieldOp::create(builder, loc, layout.pack(builder, loc, emit()));
}

Projector::Shares Projector::emitIf(Location loc, Value condition,
                                    TypeRange types, Emit emitThen,
                                    Emit emitElse) {
  Layout layout(*this, types);
  auto branch =
      scf::IfOp::create(builder, loc, layout.types, condition,
                        /*addThenBlock=*/false, /*addElseBlock=*/false);
  fillArm(loc, branch.getThenRegion(), layout, emitThen);
  fillArm(loc, branch.getElseRegion(), layout, emitElse);
  return layout.unpack(branch.getResults());
}

Projector::Shares Projector::ifIn(Location loc, chor::SetAttr set,
                                  TypeRange types, Emit emitThen,
                                  Emit emitElse) {
  if (Answer answer = view.isIn(set); answer != Answer::Maybe)
    return answer == Answer::Yes ? emitThen() : emitElse();
  SmallVector<Value> tests = view.getTests(set);
  Value any = tests.front();
  for (Value test : llvm::drop_begin(tests))
    any = arith::OrIOp::create(builder, loc, any, test);
  return emitIf(loc, any, types, emitThen, emitElse);
}

Projector::Shares Projector::decide(Location loc, StringAttr role,
                                    TypeRange types, Emit emit) {
  assert(view.roles.lookup(role) && "only a role with a test can be decided");
  Layout layout(*this, types);
  auto branch =
      scf::IfOp::create(builder, loc, layout.types, view.roles.lookup(role),
                        /*addThenBlock=*/false, /*addElseBlock=*/false);
  // Fewer roles go first, and one obstacle is enough: an error then names the
  // smallest combination, and is found without trying them all.
  size_t obstacleCount = projection.obstacles.size();
  for (bool holds : {false, true}) {
    llvm::SaveAndRestore roles(view.roles);
    view.assume(role, holds);
    fillArm(loc, branch->getRegion(holds ? 0 : 1), layout, [&] {
      return projection.obstacles.size() == obstacleCount ? emit() : Shares();
    });
  }
  return layout.unpack(branch.getResults());
}

Projector::Shares Projector::decideAndProject(StringAttr role, Operation *op) {
  return decide(op->getLoc(), role, op->getResultTypes(),
                [&] { return projectOp(op); });
}

} // namespace lamfork::epp
