// Gives each op that can fail the place that its error reports.

#include "lamfork/Basic/Graph.h"
#include "lamfork/Dialect/Lam/Analysis/Stage.h"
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
  // Even an unchecked update may copy, which is reported with its place.
  return fallible && (fallible.canFail() || isa<ArraySetOp, ArrayTakeOp>(op)) &&
         fallible.getSiteMutable().empty();
}

/// The function that a call or a closure names; null for other ops.
static StringAttr getCallee(Operation *op) {
  if (auto call = dyn_cast<CallOp>(op))
    return call.getCalleeAttr().getAttr();
  if (auto closure = dyn_cast<ClosureOp>(op))
    return closure.getCalleeAttr().getAttr();
  return {};
}

namespace {
/// Where a function takes its site. A closure can only capture a first
/// parameter.
enum class Position : uint8_t { None, First, Last };
} // namespace

/// The prelude functions that can fail and whose users are all known.
static DenseMap<StringAttr, Position> findSiteTakers(ModuleOp module) {
  DenseSet<StringAttr> escaping, captured;
  lamfork::Graph<StringAttr> users;
  SmallVector<StringAttr> failing;
  for (Operation &item : module.getOps()) {
    auto function = dyn_cast<func::FuncOp>(item);
    bool isCandidate = function && function.isPrivate() &&
                       function->hasAttr(LamDialect::preludeAttrName);
    item.walk([&](Operation *op) {
      StringAttr callee = getCallee(op);
      if (!callee)
        forEachSymbolUse(op, [&](StringAttr name) { escaping.insert(name); });
      if (isa<ClosureOp>(op))
        captured.insert(callee);
      if (isCandidate && callee)
        users.addEdge(callee, function.getSymNameAttr());
      else if (isCandidate && lacksSite(op))
        failing.push_back(function.getSymNameAttr());
    });
  }

  DenseMap<StringAttr, Position> takers;
  for (StringAttr name : users.findReachable(failing, escaping))
    takers[name] = captured.contains(name) ? Position::First : Position::Last;
  return takers;
}

namespace {
struct AssignSitesPass : lamfork::lam::impl::AssignSitesBase<AssignSitesPass> {
  void runOnOperation() override {
    if (isCounted(getOperation()))
      return markAllAnalysesPreserved();
    DenseMap<StringAttr, Position> takers = findSiteTakers(getOperation());
    for (Operation &item : getOperation().getOps()) {
      Value callerSite;
      if (auto function = dyn_cast<func::FuncOp>(item);
          function && takers.contains(function.getSymNameAttr())) {
        unsigned index = takers[function.getSymNameAttr()] == Position::First
                             ? 0
                             : function.getNumArguments();
        (void)function.insertArgument(index, SiteType::get(&getContext()), {},
                                      function.getLoc());
        callerSite = function.getArgument(index);
      }
      auto getSite = [&](Operation *op) -> Value {
        OpBuilder builder(op);
        return callerSite ? callerSite
                          : SiteOp::create(builder, op->getLoc(), op->getLoc());
      };
      item.walk([&](Operation *op) {
        if (lacksSite(op))
          cast<FallibleOpInterface>(op).getSiteMutable().assign(getSite(op));
        else if (Position position = takers.lookup(getCallee(op));
                 position != Position::None)
          op->insertOperands(position == Position::First ? 0
                                                         : op->getNumOperands(),
                             getSite(op));
      });
    }
  }
};
} // namespace
