// Moves the real side of each fused fork into a function of its own.

#include "lamfork/Dialect/Net/IR/NetOps.h"
#include "lamfork/Dialect/Net/Transforms/Passes.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/Transforms/RegionUtils.h"

namespace lamfork::net {
#define GEN_PASS_DEF_OUTLINEREALFORKS
#include "lamfork/Dialect/Net/Transforms/Passes.h.inc"
} // namespace lamfork::net

using namespace mlir;
using namespace lamfork;

/// The type parameters of the function and of the lambdas around `op`.
static SmallVector<Attribute> getTypeParamsInScope(Operation *op) {
  SmallVector<Attribute> params;
  for (; !isa<func::FuncOp>(op); op = op->getParentOp())
    if (auto lambda = dyn_cast<lam::LambdaOp>(op))
      llvm::append_range(params, lambda.getTypeParams());
  llvm::append_range(params, lam::getTypeParams(op));
  return params;
}

/// Turns the values that a region uses from above into its arguments, and gives
/// them. Upstream's `makeRegionIsolatedFromAbove` misses uses in nested
/// regions.
static SmallVector<Value> isolate(Region &region) {
  Operation *owner = region.getParentOp();
  bool inSameThread =
      !net::getEnclosingFork(owner) && !owner->getParentOfType<lam::LambdaOp>();
  SetVector<Value> used;
  getUsedValuesDefinedAbove(region, used);

  SmallVector<Value> captures;
  auto builder = OpBuilder::atBlockBegin(&region.front());
  for (Value value : used) {
    Operation *op = value.getDefiningOp();
    Value inside;
    // Asking for its own name again spares the fused side from doing so.
    if (op && (op->hasTrait<OpTrait::ConstantLike>() ||
               (inSameThread && isa<net::SelfOp>(op)))) {
      inside = builder.clone(*op)->getResult(0);
    } else {
      inside = region.addArgument(value.getType(), value.getLoc());
      captures.push_back(value);
    }
    replaceAllUsesInRegionWith(value, inside, region);
  }
  return captures;
}

/// A function has one result. A tail call in the region must stay one, so with
/// nothing to yield that result has the type that the caller returns.
static Value combineResults(OpBuilder &builder, Operation *yield) {
  Location loc = yield->getLoc();
  if (yield->getNumOperands() == 1)
    return yield->getOperand(0);
  Type returned;
  if (auto lambda = yield->getParentOfType<lam::LambdaOp>())
    returned = lambda.getSignature().getResult();
  else if (auto function = yield->getParentOfType<func::FuncOp>();
           function.getNumResults() == 1)
    returned = function.getResultTypes().front();
  if (yield->getNumOperands() == 0 && returned && !lam::isUnit(returned))
    return lam::AbsentOp::create(builder, loc, returned);
  return lam::TupleMakeOp::create(builder, loc, yield->getOperands());
}

/// Replaces the body of the `then` region by a call.
static void outline(scf::IfOp branch, SymbolTable &symbols) {
  IRRewriter rewriter(branch.getContext());
  Region &region = branch.getThenRegion();
  Location loc = branch.getLoc();

  SmallVector<Value> captures = isolate(region);

  Operation *yield = region.front().getTerminator();
  bool isPacked = yield->getNumOperands() > 1;
  rewriter.setInsertionPoint(yield);
  Value result = combineResults(rewriter, yield);
  rewriter.replaceOpWithNewOp<func::ReturnOp>(yield, result);

  auto parent = branch->getParentOfType<func::FuncOp>();
  auto function = func::FuncOp::create(
      loc, (parent.getSymName() + ".fork").str(),
      rewriter.getFunctionType(region.getArgumentTypes(), result.getType()));
  function.setPrivate();
  function.setNoInline(true);
  SmallVector<Attribute> typeParams = getTypeParamsInScope(branch);
  if (!typeParams.empty())
    function->setAttr(lam::LamDialect::typeParamsAttrName,
                      rewriter.getArrayAttr(typeParams));
  if (Attribute mark = parent->getAttr(lam::LamDialect::preludeAttrName))
    function->setAttr(lam::LamDialect::preludeAttrName, mark);
  function.getBody().takeBody(region);
  symbols.insert(function, std::next(parent->getIterator()));

  rewriter.createBlock(&region);
  SmallVector<Type> typeArgs =
      llvm::map_to_vector(typeParams, [](Attribute name) -> Type {
        return lam::ParamType::get(cast<StringAttr>(name));
      });
  Value call = lam::CallOp::create(rewriter, loc, result.getType(),
                                   function.getSymName(), typeArgs, captures);
  SmallVector<Value> results;
  for (unsigned index : llvm::seq(branch.getNumResults()))
    results.push_back(
        isPacked ? lam::TupleGetOp::create(rewriter, loc, call, index) : call);
  scf::YieldOp::create(rewriter, loc, results);
}

namespace {

struct OutlineRealForksPass
    : net::impl::OutlineRealForksBase<OutlineRealForksPass> {
  void runOnOperation() override {
    SmallVector<scf::IfOp> branches;
    getOperation().walk([&](scf::IfOp branch) {
      auto function = branch->getParentOfType<func::FuncOp>();
      if (branch.getCondition().getDefiningOp<net::ShouldForkOp>() &&
          function && function->getParentOp() == getOperation())
        branches.push_back(branch);
    });
    SymbolTable symbols(getOperation());
    for (scf::IfOp branch : branches)
      outline(branch, symbols);
  }
};

} // namespace
