// Questions about an op and the ops around it.

#include "lamfork/Dialect/Chor/IR/ChorOps.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::chor;

SmallVector<StringAttr> chor::getDeclaredLocations(ModuleOp module) {
  auto declarations = module.getOps<lam::LocationsOp>();
  if (declarations.empty())
    return {};
  return llvm::to_vector(
      (*declarations.begin()).getNames().getAsRange<StringAttr>());
}

void chor::forEachName(Operation *op, NameVisitor visit) {
  if (auto bodyOp = dyn_cast<BodyOpInterface>(op))
    bodyOp.forEachNameInAttributes(visit);
  for (Type type : op->getOperandTypes())
    forEachName(type, visit);
  for (Type type : op->getResultTypes())
    forEachName(type, visit);
}

WalkResult chor::walkBody(Operation *root,
                          function_ref<WalkResult(BodyOpInterface)> visit) {
  return root->walk<WalkOrder::PreOrder>([&](Operation *op) {
    if (auto bodyOp = dyn_cast<BodyOpInterface>(op)) {
      WalkResult result = visit(bodyOp);
      if (result.wasInterrupted() || result.wasSkipped())
        return result;
    }
    return op != root && op->hasTrait<OpTrait::IsIsolatedFromAbove>() &&
                   !isa<FuncOp>(op)
               ? WalkResult::skip()
               : WalkResult::advance();
  });
}

void chor::forEachBodyOp(Operation *root,
                         function_ref<void(BodyOpInterface)> visit) {
  walkBody(root, [&](BodyOpInterface op) {
    visit(op);
    return WalkResult::advance();
  });
}

SetAttr chor::getAllOwners(Operation *op) {
  SmallVector<Type> types(op->getOperandTypes());
  llvm::append_range(types, op->getResultTypes());
  return getOwners(TupleType::get(op->getContext(), types));
}

Value chor::getCondition(Operation *op) {
  if (auto loop = dyn_cast<WhileOp>(op))
    return loop.getCondition();
  return isa<IfOp, SwitchOp>(op) ? op->getOperand(0) : nullptr;
}

ForkOp chor::findFork(Operation *op, StringAttr thread) {
  auto fork = op->getParentOfType<ForkOp>();
  while (fork && fork.getThreadAttr() != thread)
    fork = fork->getParentOfType<ForkOp>();
  return fork;
}

/// Whether each arm starts with a label of its own, from one sender to `name`.
static bool isToldAtOnce(Operation *branch, StringAttr name) {
  llvm::SmallDenseSet<StringAttr> senders, labels;
  for (Region &arm : branch->getRegions()) {
    auto select = dyn_cast<SelectOp>(arm.front().front());
    if (!select || !select.getRecipients().mentions(name) ||
        !labels.insert(select.getLabelAttr()).second)
      return false;
    senders.insert(select.getSenderAttr());
  }
  return senders.size() == 1 && !isa<WhileOp>(branch);
}

bool chor::knowsBranchesAround(Operation *op, StringAttr name) {
  return knowsBranchesAround(op, SetAttr::of(name));
}

bool chor::knowsBranchesAround(Operation *op, SetAttr names) {
  // Outside its binder, a name's code is part of that of its parent or of its
  // candidates.
  auto replace = [&](StringAttr name, SetAttr by) {
    if (names.mentions(name))
      names = names.without(name).unite(by);
  };
  for (op = op->getParentOp(); !isa<FuncOp>(op); op = op->getParentOp()) {
    if (auto fork = dyn_cast<ForkOp>(op))
      replace(fork.getThreadAttr(), SetAttr::of(fork.getParentAttr()));
    if (auto bind = dyn_cast<BindOp>(op))
      replace(bind.getBoundAttr(), bind.getCandidates());
    Value condition = getCondition(op);
    if (!condition)
      continue;
    SetAttr holders = getOwners(condition.getType());
    auto knows = [&](StringAttr name) {
      return holders.mentions(name) || isToldAtOnce(op, name);
    };
    if (!holders.isAll() &&
        (names.isAll() || !llvm::all_of(names.getNames(), knows)))
      return false;
  }
  return true;
}
