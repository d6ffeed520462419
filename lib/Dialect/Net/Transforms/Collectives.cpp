// Turns the collective ops into calls of the functions in Collectives.mlir.

#include "Collectives.h"
#include "lamfork/Dialect/Net/IR/NetOps.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/IR/PatternMatch.h"
#include "mlir/Parser/Parser.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::net;

static constexpr llvm::StringLiteral librarySource =
#include "Collectives.mlir.inc"
    ;

static bool isCollective(Operation *op) {
  return isa<PositionOp, GatherOp, ScatterOp, ExchangeOp, ShiftOp, AllReduceOp>(
      op);
}

/// Gives the call, whose callee is named after the op.
static lam::CallOp replaceByCall(Operation *op) {
  IRRewriter rewriter(op);
  Location loc = op->getLoc();
  Type result = op->getResult(0).getType();
  SmallVector<Type> typeArgs;
  if (isa<GatherOp, ExchangeOp>(op))
    typeArgs.push_back(lam::getSequenceElementType(result));
  else if (!isa<PositionOp>(op))
    typeArgs.push_back(result);

  SmallVector<Value> args(op->getOperands());
  auto shift = dyn_cast<ShiftOp>(op);
  if (shift) {
    args.push_back(
        arith::ConstantIntOp::create(rewriter, loc, shift.getCyclic(), 1));
    result = rewriter.getTupleType(op->getResultTypes());
  }
  auto call = lam::CallOp::create(
      rewriter, loc, result, ("lamfork." + op->getName().stripDialect()).str(),
      typeArgs, args);
  SmallVector<Value> results{call};
  if (shift)
    results = {lam::TupleGetOp::create(rewriter, loc, call, 0),
               lam::TupleGetOp::create(rewriter, loc, call, 1)};
  rewriter.replaceOp(op, results);
  return call;
}

/// Expands the collective ops in `root`, and adds their calls to `calls`.
static void replaceByCalls(Operation *root,
                           SmallVectorImpl<lam::CallOp> &calls) {
  root->walk([&](Operation *op) {
    if (isCollective(op))
      calls.push_back(replaceByCall(op));
  });
}

LogicalResult net::expandCollectives(ModuleOp module) {
  SmallVector<lam::CallOp> calls;
  replaceByCalls(module, calls);
  if (calls.empty())
    return success();

  OwningOpRef<ModuleOp> library = parseSourceString<ModuleOp>(
      librarySource, ParserConfig(module.getContext()), "Collectives.mlir");
  assert(library && "the library is valid IR");
  SymbolTable offered(*library), symbols(module);
  DenseSet<StringRef> added;
  while (!calls.empty()) {
    lam::CallOp call = calls.pop_back_val();
    if (!added.insert(call.getCallee()).second)
      continue;
    if (Operation *clash = symbols.lookup(call.getCallee()))
      return clash->emitOpError("has a name that the collective ops need");

    Operation *function = offered.lookup(call.getCallee())->clone();
    // An error in it then names the place of the program's own call.
    function->setAttr(lam::LamDialect::preludeAttrName,
                      UnitAttr::get(module.getContext()));
    function->walk([&](Operation *op) { op->setLoc(call.getLoc()); });
    function->walk([&](lam::CallOp inner) { calls.push_back(inner); });
    replaceByCalls(function, calls);
    symbols.insert(function);
  }
  return success();
}
