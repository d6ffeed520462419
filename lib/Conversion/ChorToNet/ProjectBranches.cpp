// Projects branches and loops: as they are for those who hold the condition,
// and through the merge for everyone else.

#include "Projector.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace mlir;

namespace lamfork::epp {

/// Deciding the binds of an arm doubles its code for each one.
constexpr unsigned maxDecidedBinds = 8;

Projector::Shares Projector::projectBranch(Operation *op, Value condition,
                                           Emit asHolder, Emit asBystander) {
  chor::SetAttr holders = chor::getOwners(condition.getType());
  switch (view.isIn(holders)) {
  case Answer::Yes:
    return asHolder();
  case Answer::No:
    return asBystander();
  case Answer::Maybe:
    return decideAndProject(view.findUndecided(holders), op);
  }
  llvm_unreachable("not an answer");
}

Projector::Shares Projector::project(chor::IfOp op) {
  auto asHolder = [&] {
    return emitIf(
        op.getLoc(), getShareOrAbsent(op.getCondition()), op.getResultTypes(),
        [&] { return projectBlock(op.getThenRegion().front()); },
        [&] { return projectBlock(op.getElseRegion().front()); });
  };
  return projectBranch(op, op.getCondition(), asHolder,
                       [&] { return mergeBranch(op); });
}

Projector::Shares Projector::project(chor::SwitchOp op) {
  auto asHolder = [&] {
    Location loc = op.getLoc();
    Layout layout(*this, op.getResultTypes());
    Value index =
        arith::IndexCastOp::create(builder, loc, builder.getIndexType(),
                                   getShareOrAbsent(op.getCondition()));
    size_t caseCount = op.getArms().size() - 1;
    auto branch = scf::IndexSwitchOp::create(
        builder, loc, layout.types, index,
        llvm::to_vector(llvm::seq<int64_t>(caseCount)), caseCount);
    for (auto [number, arm] : llvm::enumerate(op.getArms()))
      fillArm(loc,
              number < caseCount ? branch.getCaseRegions()[number]
                                 : branch.getDefaultRegion(),
              layout, [&] { return projectBlock(arm.front()); });
    return layout.unpack(branch.getResults());
  };
  return projectBranch(op, op.getCondition(), asHolder,
                       [&] { return mergeBranch(op); });
}

Projector::Shares Projector::project(chor::WhileOp op) {
  return projectBranch(
      op, op.getCondition(), [&] { return runLoop(op); },
      [&] { return skipLoop(op); });
}

Projector::Shares Projector::runLoop(chor::WhileOp op) {
  Location loc = op.getLoc();
  Layout layout(*this, op.getResultTypes());
  Shares inits = llvm::map_to_vector(
      op.getInits(), [&](Value init) { return getShare(init); });
  auto loop = scf::WhileOp::create(builder, loc, layout.types,
                                   layout.pack(builder, loc, inits));

  auto projectRound = [&](Block &round, Region &into) {
    Shares state(round.args_begin(), round.args_end());
    SmallVector<Location> locs = llvm::map_to_vector(
        layout.pack(builder, loc, state), [](Value v) { return v.getLoc(); });
    Block *block = builder.createBlock(&into, {}, layout.types, locs);
    setShares(round.getArguments(), layout.unpack(block->getArguments()));
    return projectBlock(round);
  };
  OpBuilder::InsertionGuard guard(builder);
  Shares tested = projectRound(op.getBefore().front(), loop.getBefore());
  tested.erase(tested.begin());
  Value condition = getShareOrAbsent(op.getCondition());
  scf::ConditionOp::create(builder, loc, condition,
                           layout.pack(builder, loc, tested));
  Shares next = projectRound(op.getAfter().front(), loop.getAfter());
  scf::YieldOp::create(builder, loc, layout.pack(builder, loc, next));
  return layout.unpack(loop.getResults());
}

/// Emits into a block that is no part of the output.
OwningOpRef<scf::ExecuteRegionOp>
Projector::emitAside(Location loc, const Layout &layout, Emit emit) {
  OpBuilder detached(builder.getContext());
  auto aside = scf::ExecuteRegionOp::create(detached, loc, layout.types);
  fillArm(loc, aside.getRegion(), layout, emit);
  return aside;
}

Projector::Shares Projector::mergeBranch(Operation *op) {
  Layout layout(*this, op->getResultTypes());
  size_t obstacleCount = projection.obstacles.size();
  SmallVector<OwningOpRef<scf::ExecuteRegionOp>> parts;
  SmallVector<Block *> arms;
  for (Region &arm : op->getRegions()) {
    parts.push_back(emitAside(arm.front().getTerminator()->getLoc(), layout,
                              [&] { return projectBlock(arm.front()); }));
    arms.push_back(&parts.back()->getRegion().front());
  }
  if (projection.obstacles.size() != obstacleCount)
    return {};

  std::optional<Disagreement> disagreement;
  OwningOpRef<scf::ExecuteRegionOp> merged =
      emitAside(op->getLoc(), layout, [&]() -> Shares {
        auto outcome = mergeArms(builder, arms);
        if (auto *results = std::get_if<Shares>(&outcome))
          return layout.unpack(*results);
        disagreement = std::get<Disagreement>(outcome);
        return {};
      });
  if (disagreement)
    return resolve(op, *disagreement);

  Block &block = merged->getRegion().front();
  Operation *yield = block.getTerminator();
  builder.getInsertionBlock()->getOperations().splice(
      builder.getInsertionPoint(), block.getOperations(), block.begin(),
      yield->getIterator());
  return layout.unpack(yield->getOperands());
}

/// A loop merges with its own end only if a round does nothing.
Projector::Shares Projector::skipLoop(chor::WhileOp op) {
  size_t obstacleCount = projection.obstacles.size();
  Shares state = llvm::map_to_vector(
      op.getInits(), [&](Value init) { return getShare(init); });
  for (Region *region : op.getRegions()) {
    Block &round = region->front();
    bool keepsState = true;
    OwningOpRef<scf::ExecuteRegionOp> part =
        emitAside(round.getTerminator()->getLoc(), Layout(*this, {}), [&] {
          setShares(round.getArguments(), state);
          Shares next = projectBlock(round);
          keepsState = ArrayRef(next).take_back(state.size()).equals(state);
          return Shares();
        });
    if (projection.obstacles.size() != obstacleCount)
      return state;

    Block &block = part->getRegion().front();
    auto step = llvm::find_if(block, [](Operation &op) { return isStep(&op); });
    if (step == block.end() && keepsState)
      continue;
    Disagreement::Part inRound(step == block.end() ? &block.back() : &*step);
    if (step == block.end())
      inRound.action = Disagreement::Action::GetValue;
    return resolve(op, {inRound, Disagreement::Part(op)});
  }
  return state;
}

/// A test of a role hides the labels behind it from the merge. So a
/// disagreement stands only once the roles that the branch mentions are
/// decided.
Projector::Shares Projector::resolve(Operation *op,
                                     const Disagreement &disagreement) {
  SmallVector<StringAttr> inSelects, elsewhere;
  chor::forEachBodyOp(op, [&](Operation *inner) {
    chor::forEachName(inner, [&](StringAttr name) {
      (isa<chor::SelectOp>(inner) ? inSelects : elsewhere).push_back(name);
    });
  });
  auto selecting = chor::SetAttr::get(op->getContext(), inSelects);
  for (auto names :
       {selecting, chor::SetAttr::get(op->getContext(), elsewhere)})
    if (StringAttr role = view.findUndecided(names))
      return decideAndProject(role, op);

  llvm::SaveAndRestore undecided(decidedBinds);
  size_t decidedCount = decidedBinds.size();
  for (Region &arm : op->getRegions()) {
    SmallVector<chor::BindOp> binds;
    arm.walk([&](chor::BindOp bind) { binds.push_back(bind); });
    if (binds.size() > maxDecidedBinds)
      llvm::erase_if(binds, [&](chor::BindOp bind) {
        return !selecting.mentions(bind.getBoundAttr());
      });
    if (binds.size() <= maxDecidedBinds)
      decidedBinds.insert_range(binds);
  }
  if (decidedBinds.size() > decidedCount)
    return projectOp(op);

  Obstacle::UnknownChoice choice{
      disagreement, chor::getOwners(chor::getCondition(op).getType()), {}, {}};
  for (StringAttr holder : llvm::reverse(view.inOrder(choice.holders)))
    if (view.lookup(holder).kind == chor::Kind::Loc)
      choice.informer = holder;
  for (StringAttr role : view.getCertainRoles())
    if (view.lookup(role).kind != chor::Kind::AnySet)
      choice.listener = role;
  report(op, choice);
  return {};
}

} // namespace lamfork::epp
