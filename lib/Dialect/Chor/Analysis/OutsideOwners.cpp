// Spreads each outside owner from a choreography to its callers.

#include "lamfork/Dialect/Chor/Analysis/OutsideOwners.h"

using namespace mlir;
using namespace lamfork::chor;

OutsideOwners::OutsideOwners(ModuleOp module) {
  DenseSet<StringAttr> declared(llvm::from_range, getDeclaredLocations(module));
  DenseSet<std::pair<Operation *, StringAttr>> found;
  SmallVector<std::pair<FuncOp, StringAttr>> pending;
  auto add = [&](FuncOp choreography, StringAttr name) {
    SetAttr team = choreography.getSignature().getTeam();
    if (declared.contains(name) && !team.isAll() && !team.mentions(name) &&
        found.insert({choreography, name}).second)
      pending.emplace_back(choreography, name);
  };

  DenseMap<StringRef, SmallVector<FuncOp>> callers;
  for (FuncOp choreography : module.getOps<FuncOp>())
    forEachBodyOp(choreography, [&](Operation *op) {
      for (Type type : op->getOperandTypes())
        forEachName(type, [&](StringAttr name) { add(choreography, name); });
      if (auto call = dyn_cast<CallOp>(op))
        callers[call.getCallee()].push_back(choreography);
    });

  while (!pending.empty()) {
    auto [choreography, name] = pending.pop_back_val();
    owners[choreography].push_back(name);
    for (FuncOp caller : callers[choreography.getSymName()])
      add(caller, name);
  }
}

ArrayRef<StringAttr> OutsideOwners::of(FuncOp choreography) const {
  auto found = owners.find(choreography);
  return found == owners.end() ? ArrayRef<StringAttr>() : found->second;
}
