// Projects calls and closures.

#include "Erasure.h"
#include "Projector.h"
#include "lamfork/Dialect/Chor/IR/Substitution.h"
#include "lamfork/Dialect/Net/IR/NetOps.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace mlir;

namespace lamfork::epp {

Value Projector::getArgument(Operation *user, chor::GenericAttr generic,
                             Attribute argument) {
  auto set = cast<chor::SetAttr>(argument);
  if (generic.getKind() == chor::Kind::Loc)
    return getName(user, llvm::getSingleElement(set.getNames()));
  return getMembers(user, set);
}

/// The callee's roles follow from the caller's, so no test is left to run time.
Projector::Shares Projector::project(chor::CallOp op) {
  chor::FuncOp callee = projection.lookup(op.getCalleeAttr());
  chor::FnType type = callee.getSignature();
  auto generics = llvm::zip_equal(type.getGenerics(), op.getArguments());

  SmallVector<StringAttr> roles;
  for (auto [generic, argument] : generics) {
    auto set = dyn_cast<chor::SetAttr>(argument);
    Answer answer = set ? view.isIn(set) : Answer::No;
    if (answer == Answer::Maybe)
      return decideAndProject(view.findUndecided(set), op);
    if (answer == Answer::Yes)
      roles.push_back(generic.getName());
  }
  for (StringAttr role : view.getCertainRoles())
    if (view.lookup(role).position < projection.locations.size() &&
        (type.getTeam().isAll() || type.getTeam().mentions(role)))
      roles.push_back(role);
  if (roles.empty() && !type.getTeam().isAll())
    return {};
  for (StringAttr owner : projection.outsideOwners.of(callee))
    if (view.roles.contains(owner))
      roles.push_back(owner);

  Instance *target = projection.request(
      callee, chor::SetAttr::get(op.getContext(), roles),
      {op, &instance, fusions.empty() ? instance.origin.fusions : fusions});
  if (!target) {
    report(op, Obstacle::TooManyCombinations{});
    return {};
  }
  Shares inputs;
  for (auto [generic, argument] : generics)
    if (target->takes(generic))
      inputs.push_back(getArgument(op, generic, argument));
  for (auto [declared, input] :
       llvm::zip_equal(type.getInputs(), op.getInputs()))
    if (target->takes(declared))
      inputs.push_back(getShareOrAbsent(input));
  return {lam::CallOp::create(builder, op.getLoc(), eraseType(op.getType()),
                              target->function->getSymName(),
                              eraseTypeArguments(op.getArguments()), inputs)};
}

Projector::Shares Projector::project(chor::ApplyOp op) {
  chor::FnType type = op.getCallee().getType();
  chor::SetAttr team =
      chor::instantiate(type, op.getArguments().getValue()).getTeam();
  return ifIn(op.getLoc(), team, op->getResultTypes(), [&] {
    Shares inputs;
    for (auto [generic, argument] :
         llvm::zip_equal(type.getGenerics(), op.getArguments()))
      if (generic.hasValue())
        inputs.push_back(getArgument(op, generic, argument));
    for (Value input : op.getInputs())
      inputs.push_back(getShareOrAbsent(input));
    return Shares{lam::ApplyOp::create(
        builder, op.getLoc(), getShareOrAbsent(op.getCallee()),
        eraseTypeArguments(op.getArguments()), inputs)};
  });
}

/// Only the team ever calls a closure, so its body assumes a member.
Projector::Shares Projector::projectForMembers(chor::LambdaOp op) {
  chor::SetAttr team = op.getType().getTeam();
  Answer answer = view.isIn(team);
  if (answer == Answer::Maybe)
    return decide(op.getLoc(), view.findUndecided(team),
                  op.getType().getResult(),
                  [&] { return projectForMembers(op); });
  return answer == Answer::Yes ? projectBlock(*op.getBody()) : Shares();
}

/// A thread inherits a location-generic closure from its parent, and must not
/// play the parent's roles in it. So the closure tests on entry whether it is
/// still at the location that made it, and which of its parameters that is.
Projector::Shares Projector::projectGenericBody(chor::LambdaOp op,
                                                ValueRange names) {
  Location loc = op.getLoc();
  Value maker = self;
  llvm::SaveAndRestore runner(self, Value(net::SelfOp::create(builder, loc)));

  bool mentionsMaker = false;
  auto notice = [&](StringAttr name) {
    mentionsMaker |= view.roles.contains(name);
  };
  chor::forEachBodyOp(op, [&](Operation *inner) {
    chor::forEachName(inner, notice);
    if (auto call = dyn_cast<chor::CallOp>(inner))
      llvm::for_each(
          projection.outsideOwners.of(projection.lookup(call.getCalleeAttr())),
          notice);
  });
  Viewpoint::Roles atMaker = view.roles, elsewhere;
  for (chor::GenericAttr generic : op.getType().getGenerics()) {
    if (!generic.hasValue())
      continue;
    StringAttr name = generic.getName();
    Value value = names.front();
    names = names.drop_front();
    value.setLoc(NameLoc::get(name, loc));
    view.bind(name, {generic.getKind(), value});
    atMaker[name] = elsewhere[name] =
        net::AmIOp::create(builder, value.getLoc(), value);
  }

  llvm::SaveAndRestore roles(view.roles, mentionsMaker ? atMaker : elsewhere);
  if (!mentionsMaker)
    return projectForMembers(op);
  return emitIf(
      loc, net::AmIOp::create(builder, loc, maker), op.getType().getResult(),
      [&] { return projectForMembers(op); },
      [&] {
        llvm::SaveAndRestore inherited(view.roles, elsewhere);
        return projectForMembers(op);
      });
}

Projector::Shares Projector::project(chor::LambdaOp op) {
  chor::FnType type = op.getType();
  if (!mayHold(type))
    return {};
  auto lambda = lam::LambdaOp::create(
      builder, op.getLoc(), eraseSignature(type), op.isRecursive(),
      getTypeParameters(op.getContext(), type.getGenerics()));
  OpBuilder::InsertionGuard guard(builder);
  builder.setInsertionPointToStart(&lambda.getBody().front());

  size_t inputCount = type.getInputs().size();
  Shares arguments(lambda.getParams().take_back(inputCount));
  if (op.isRecursive())
    arguments.push_back(lambda.getSelf());
  for (auto [input, share] :
       llvm::zip_equal(op.getBody()->getArguments(), arguments)) {
    share.setLoc(input.getLoc());
    shares[input] = share;
  }

  Shares result =
      type.isLocationGeneric()
          ? projectGenericBody(op, lambda.getParams().drop_back(inputCount))
          : projectForMembers(op);
  result.resize(1);
  Location end = op.getBody()->getTerminator()->getLoc();
  lam::ReturnOp::create(builder, end,
                        orAbsent(end, result.front(), type.getResult()));
  return {lambda};
}

} // namespace lamfork::epp
