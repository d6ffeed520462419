// Turns each lambda into a function and a closure of it.

#include "lamfork/Dialect/Lam/Analysis/Stage.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "lamfork/Dialect/Lam/Transforms/Passes.h"
#include "lamfork/Dialect/Lam/Utils/ControlFlow.h"
#include "lamfork/Dialect/Lam/Utils/Functions.h"

#include "mlir/IR/PatternMatch.h"
#include "mlir/Transforms/RegionUtils.h"

namespace lamfork::lam {
#define GEN_PASS_DEF_OUTLINELAMBDAS
#include "lamfork/Dialect/Lam/Transforms/Passes.h.inc"
} // namespace lamfork::lam

using namespace mlir;
using namespace lamfork::lam;

/// Whether it is cheaper to repeat `op` in a lambda than to capture its result.
static bool isRepeatable(Operation *op) {
  return op && (op->hasTrait<OpTrait::ConstantLike>() ||
                isa<AbsentOp, GlobalGetOp>(op));
}

/// Makes the body of `lambda` take what it captures as its first arguments.
static SmallVector<Value> isolate(LambdaOp lambda) {
  Region &body = lambda.getBody();
  llvm::MapVector<Value, SmallVector<OpOperand *>> uses;
  visitUsedValuesDefinedAbove(
      body, body, [&](OpOperand *use) { uses[use->get()].push_back(use); });

  SmallVector<Value> captures;
  auto builder = OpBuilder::atBlockBegin(&body.front());
  for (auto &[outer, operands] : uses) {
    Value inner;
    if (isRepeatable(outer.getDefiningOp())) {
      inner = builder.clone(*outer.getDefiningOp())
                  ->getResult(cast<OpResult>(outer).getResultNumber());
    } else {
      inner =
          body.insertArgument(captures.size(), outer.getType(), outer.getLoc());
      captures.push_back(outer);
    }
    for (OpOperand *operand : operands)
      operand->set(inner);
  }
  return captures;
}

/// Outlines a lambda that stands directly in `parent`, and gives its function.
static func::FuncOp outline(LambdaOp lambda, func::FuncOp parent,
                            FunctionFactory &factory) {
  IRRewriter rewriter(lambda);
  Location loc = lambda.getLoc();
  FnType signature = lambda.getSignature();
  SmallVector<Value> captures = isolate(lambda);

  SmallVector<Type> inputs(ValueRange(captures).getTypes());
  llvm::append_range(inputs, signature.getInputs());
  auto function = func::FuncOp::create(
      loc, "", rewriter.getFunctionType(inputs, signature.getResult()));
  factory.add(function, parent.getSymName() + ".lambda", parent);
  function.getBody().takeBody(lambda.getBody());
  if (Attribute prelude = parent->getAttr(LamDialect::preludeAttrName))
    function->setAttr(LamDialect::preludeAttrName, prelude);

  SmallVector<Attribute> params(getTypeParams(parent).getValue());
  SmallVector<Type> outerParams =
      llvm::map_to_vector(params, [](Attribute name) -> Type {
        return ParamType::get(cast<StringAttr>(name));
      });
  llvm::append_range(params, lambda.getTypeParams());
  if (!params.empty())
    function->setAttr(LamDialect::typeParamsAttrName,
                      rewriter.getArrayAttr(params));

  auto buildClosure = [&](ValueRange values) {
    return ClosureOp::create(rewriter, loc, lambda.getType(),
                             function.getSymName(),
                             rewriter.getTypeArrayAttr(outerParams), values);
  };
  if (lambda.getRecursive()) {
    // Building the closure anew keeps it from referring to itself.
    Block &entry = function.front();
    rewriter.setInsertionPointToStart(&entry);
    entry.getArgument(captures.size())
        .replaceAllUsesWith(
            buildClosure(entry.getArguments().take_front(captures.size())));
    entry.eraseArgument(captures.size());
  }
  for (Block &block : function)
    if (auto exit = dyn_cast<ReturnOp>(block.back())) {
      rewriter.setInsertionPoint(exit);
      rewriter.replaceOpWithNewOp<func::ReturnOp>(exit, exit.getValue());
    }
  rewriter.setInsertionPoint(lambda);
  rewriter.replaceOp(lambda, buildClosure(captures));
  return function;
}

namespace {
struct OutlineLambdasPass
    : lamfork::lam::impl::OutlineLambdasBase<OutlineLambdasPass> {
  void runOnOperation() override {
    if (isCounted(getOperation()))
      return markAllAnalysesPreserved();
    SymbolTable symbols(getOperation());
    FunctionFactory factory(symbols);
    IRRewriter rewriter(&getContext());
    SmallVector<func::FuncOp> worklist = getDefinitions(getOperation());
    while (!worklist.empty()) {
      func::FuncOp function = worklist.pop_back_val();
      // Code that cannot be reached may use a value in its own definition.
      (void)eraseUnreachableBlocks(rewriter, function.getBody());
      SmallVector<LambdaOp> lambdas;
      function.walk<WalkOrder::PreOrder>([&](LambdaOp lambda) {
        lambdas.push_back(lambda);
        return WalkResult::skip();
      });
      for (LambdaOp lambda : lambdas) {
        for (Attribute param : lambda.getTypeParams())
          if (llvm::is_contained(getTypeParams(function), param)) {
            lambda.emitOpError("hides the type parameter ") << param;
            return signalPassFailure();
          }
        worklist.push_back(outline(lambda, function, factory));
      }
      callKnownClosures(function);
      eraseDeadOps(function.getBody());
    }
  }
};
} // namespace
