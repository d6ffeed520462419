// What each op answers to `BodyOpInterface` and to upstream's interfaces.

#include "lamfork/Dialect/Chor/IR/ChorOps.h"
#include "lamfork/Dialect/Chor/IR/Substitution.h"
#include "lamfork/Dialect/Computation.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::chor;

//===----------------------------------------------------------------------===//
// Names
//===----------------------------------------------------------------------===//

void chor::detail::forEachPossibleName(Operation *op, NameVisitor visit) {
  for (NamedAttribute attribute : op->getAttrDictionary())
    attribute.getValue().walk([&](StringAttr name) { visit(name); });
}

void LocalOp::forEachNameInAttributes(NameVisitor) {}

void SelectOp::forEachNameInAttributes(NameVisitor visit) {
  visit(getSenderAttr());
  forEachName(getRecipients(), visit);
}

void ForkOp::forEachNameInAttributes(NameVisitor visit) {
  visit(getParentAttr());
  forEachName(getTold(), visit);
}

void BindOp::forEachNameInAttributes(NameVisitor visit) {
  forEachName(getCandidates(), visit);
}

void CallOp::forEachNameInAttributes(NameVisitor visit) {
  forEachName(getArguments(), visit);
}

void ApplyOp::forEachNameInAttributes(NameVisitor visit) {
  forEachName(getArguments(), visit);
}

//===----------------------------------------------------------------------===//
// Steps
//===----------------------------------------------------------------------===//

bool LocalOp::isStep() { return !getDerived(); }

bool LocalOp::mayDoIo() { return getIo(); }

bool LocalOp::hindersFusion() {
  return getIo() || (getType().isEach() && !getDerived());
}

void LocalOp::getEffects(
    SmallVectorImpl<MemoryEffects::EffectInstance> &effects) {
  if (!getDerived())
    addUnknownEffects(effects);
}

SetAttr LocalOp::getActors(SymbolTableCollection &) {
  return getType().getHolders();
}

SetAttr SendOp::getActors(SymbolTableCollection &) {
  return getRecipients().unite(SetAttr::of(getSenderAttr()));
}

SetAttr JoinedSendOp::getActors(SymbolTableCollection &) {
  return getRecipients().unite(SetAttr::of(getSenderAttr()));
}

SetAttr SelectOp::getActors(SymbolTableCollection &) {
  return getRecipients().unite(SetAttr::of(getSenderAttr()));
}

SetAttr ForkOp::getActors(SymbolTableCollection &) {
  return getTold().unite(SetAttr::of(getParentAttr()));
}

static SetAttr getTeam(FnType callee, ArrayAttr arguments) {
  return Substitution(callee.getGenerics(), arguments.getValue())
      .apply(callee.getTeam());
}

SetAttr CallOp::getActors(SymbolTableCollection &symbols) {
  auto callee = cast<FuncOp>(resolveCallableInTable(&symbols));
  return getTeam(callee.getSignature(), getArguments());
}

SetAttr ApplyOp::getActors(SymbolTableCollection &) {
  return getTeam(getCallee().getType(), getArguments());
}

//===----------------------------------------------------------------------===//
// Functions
//===----------------------------------------------------------------------===//

ArrayRef<Type> FuncOp::getResultTypes() {
  // The context keeps the list alive.
  return TupleType::get(getContext(), getSignature().getResult()).getTypes();
}

Type FuncOp::cloneTypeWith(TypeRange inputs, TypeRange results) {
  if (results.size() != 1)
    return {};
  FnType type = getSignature();
  return FnType::get(getContext(), type.getGenerics(), llvm::to_vector(inputs),
                     results.front(), type.getTeam());
}

//===----------------------------------------------------------------------===//
// Control flow
//===----------------------------------------------------------------------===//

using Successors = SmallVectorImpl<RegionSuccessor>;

/// For an op that runs one of its regions, once.
static void enterOneRegion(Operation *op, RegionBranchPoint point,
                           Successors &successors) {
  if (!point.isParent()) {
    successors.emplace_back(op, op->getResults());
    return;
  }
  for (Region &region : op->getRegions())
    successors.emplace_back(&region);
}

void ForkOp::getSuccessorRegions(RegionBranchPoint point,
                                 Successors &successors) {
  enterOneRegion(*this, point, successors);
}

void BindOp::getSuccessorRegions(RegionBranchPoint point,
                                 Successors &successors) {
  enterOneRegion(*this, point, successors);
}

void IfOp::getSuccessorRegions(RegionBranchPoint point,
                               Successors &successors) {
  enterOneRegion(*this, point, successors);
}

void SwitchOp::getSuccessorRegions(RegionBranchPoint point,
                                   Successors &successors) {
  enterOneRegion(*this, point, successors);
}

OperandRange WhileOp::getEntrySuccessorOperands(RegionSuccessor) {
  return getInits();
}

void WhileOp::getSuccessorRegions(RegionBranchPoint point,
                                  Successors &successors) {
  Operation *from = point.getTerminatorPredecessorOrNull();
  if (!from || from->getParentRegion() == &getAfter()) {
    successors.emplace_back(&getBefore(), getBefore().getArguments());
    return;
  }
  successors.emplace_back(getOperation(), getResults());
  successors.emplace_back(&getAfter(), getAfter().getArguments());
}

SmallVector<Region *> WhileOp::getLoopRegions() {
  return {&getBefore(), &getAfter()};
}

MutableOperandRange YieldOp::getMutableSuccessorOperands(RegionSuccessor) {
  auto loop = dyn_cast<WhileOp>((*this)->getParentOp());
  unsigned first = loop && (*this)->getParentRegion() == &loop.getBefore();
  return getValuesMutable().slice(first, getValues().size() - first);
}
