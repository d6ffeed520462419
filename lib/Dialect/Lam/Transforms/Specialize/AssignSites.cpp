// Gives each op that can fail the place that its error reports.

#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "lamfork/Dialect/Lam/Transforms/Passes.h"
#include "lamfork/Dialect/Lam/Utils/Functions.h"

namespace lamfork::lam {
#define GEN_PASS_DEF_ASSIGNSITES
#include "lamfork/Dialect/Lam/Transforms/Passes.h.inc"
} // namespace lamfork::lam

using namespace mlir;
using namespace lamfork::lam;

static bool lacksSite(Operation *op) {
  auto fallible = dyn_cast<FallibleOpInterface>(op);
  return fallible && fallible.canFail() && fallible.getSiteMutable().empty();
}

/// The prelude functions that can fail and whose callers are all known.
static DenseSet<StringAttr> findSiteTakers(ModuleOp module) {
  DenseSet<StringAttr> escaping;
  DenseMap<StringAttr, SmallVector<StringAttr>> callers;
  SmallVector<StringAttr> worklist;
  for (Operation &item : module.getOps()) {
    auto function = dyn_cast<func::FuncOp>(item);
    bool isCandidate = function && function.isPrivate() &&
                       function->hasAttr(LamDialect::preludeAttrName);
    item.walk([&](Operation *op) {
      auto call = dyn_cast<CallOp>(op);
      if (!call)
        forEachSymbolUse(op, [&](StringAttr name) { escaping.insert(name); });
      if (isCandidate && call)
        callers[call.getCalleeAttr().getAttr()].push_back(
            function.getSymNameAttr());
      else if (isCandidate && lacksSite(op))
        worklist.push_back(function.getSymNameAttr());
    });
  }

  DenseSet<StringAttr> takers;
  while (!worklist.empty()) {
    StringAttr name = worklist.pop_back_val();
    if (!escaping.contains(name) && takers.insert(name).second)
      llvm::append_range(worklist, callers[name]);
  }
  return takers;
}

namespace {
struct AssignSitesPass : lamfork::lam::impl::AssignSitesBase<AssignSitesPass> {
  void runOnOperation() override {
    DenseSet<StringAttr> takers = findSiteTakers(getOperation());
    for (Operation &item : getOperation().getOps()) {
      Value callerSite;
      if (auto function = dyn_cast<func::FuncOp>(item);
          function && takers.contains(function.getSymNameAttr())) {
        (void)function.insertArgument(function.getNumArguments(),
                                      SiteType::get(&getContext()), {},
                                      function.getLoc());
        callerSite = function.getArguments().back();
      }
      auto getSite = [&](Operation *op) -> Value {
        OpBuilder builder(op);
        return callerSite ? callerSite
                          : SiteOp::create(builder, op->getLoc(), op->getLoc());
      };
      item.walk([&](Operation *op) {
        if (lacksSite(op))
          cast<FallibleOpInterface>(op).getSiteMutable().assign(getSite(op));
        else if (auto call = dyn_cast<CallOp>(op);
                 call && takers.contains(call.getCalleeAttr().getAttr()))
          call.getArgsMutable().append(getSite(op));
      });
    }
  }
};
} // namespace
