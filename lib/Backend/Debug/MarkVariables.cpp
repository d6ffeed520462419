// Marks each value that its location names as a variable.

#include "Marks.h"
#include "lamfork/Backend/Debug/DebugInfo.h"
#include "lamfork/Dialect/Lam/Analysis/Stage.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "lamfork/Dialect/Net/IR/NetOps.h"

#include "mlir/Dialect/Func/IR/FuncOps.h"

namespace lamfork {
#define GEN_PASS_DEF_MARKVARIABLES
#include "lamfork/Backend/Debug/Passes.h.inc"
} // namespace lamfork

using namespace mlir;
using namespace lamfork;

/// Projection gives a step's location to all the ops that it becomes, and only
/// these compute the step's value.
static bool isValueOfStep(Operation *op) {
  return isa<net::ComputeOp, net::RecvOp, lam::CallOp, lam::ApplyOp,
             lam::TupleGetOp, lam::VariantPayloadOp>(op) ||
         op->getNumRegions() != 0;
}

static bool isWorthMarking(Value value, bool isProjected) {
  // A use of a closure would keep it from being specialised away.
  if (!isa<NameLoc>(value.getLoc()) || lam::isUnit(value.getType()) ||
      isa<lam::FnType, lam::ForallType>(value.getType()))
    return false;
  Operation *op = value.getDefiningOp();
  if (!op) {
    // The inputs of a computation have been marked outside it.
    Block *block = value.getParentBlock();
    return !block->isEntryBlock() || !isa<net::ComputeOp>(block->getParentOp());
  }
  // Nothing may come between a tail call and its return.
  if (Operation *next = op->getNextNode();
      next && next->hasTrait<OpTrait::IsTerminator>() && value.hasOneUse() &&
      *value.user_begin() == next)
    return false;
  return op->getNumResults() == 1 &&
         (!isProjected || op->getParentOfType<net::ComputeOp>() ||
          isValueOfStep(op));
}

static SmallVector<Value> findNamedValues(func::FuncOp function) {
  bool isProjected = function->hasAttr(net::rolesAttrName);
  SmallVector<Value> values;
  function.walk<WalkOrder::PreOrder>([&](Block *block) {
    llvm::append_range(values, block->getArguments());
    for (Operation &op : *block)
      llvm::append_range(values, op.getResults());
  });
  llvm::erase_if(
      values, [&](Value value) { return !isWorthMarking(value, isProjected); });
  return values;
}

static bool isParameter(Value value) {
  Block *block = value.getParentBlock();
  return isa<BlockArgument>(value) && block->isEntryBlock() &&
         isa<func::FuncOp, lam::LambdaOp>(block->getParentOp());
}

static void markVariables(func::FuncOp function, bool optimized) {
  SmallVector<Value> values = findNamedValues(function);
  // A variable that is assigned in a branch or loop reaches a block's argument.
  DenseSet<StringAttr> joined;
  DenseMap<StringAttr, unsigned> definitions;
  for (Value value : values) {
    StringAttr name = cast<NameLoc>(value.getLoc()).getName();
    ++definitions[name];
    if (isa<BlockArgument>(value) && !isParameter(value))
      joined.insert(name);
  }

  OpBuilder builder(function.getContext());
  DenseSet<std::pair<StringAttr, Block *>> definedIn;
  SmallVector<std::pair<Value, Mark>> marks;
  for (Value value : values) {
    // `let y = x` puts one name inside the other.
    unsigned parameter =
        isParameter(value) ? cast<BlockArgument>(value).getArgNumber() + 1 : 0;
    for (auto named = cast<NameLoc>(value.getLoc()); named;
         named = dyn_cast<NameLoc>(named.getChildLoc()), parameter = 0) {
      StringAttr name = named.getName();
      bool isAgain = !definedIn.insert({name, value.getParentBlock()}).second;
      if (!optimized || value.getType().isIntOrFloat() ||
          definitions.lookup(name) <= 1)
        marks.push_back(
            {value, {name, parameter, isAgain || joined.contains(name)}});
    }
  }
  for (auto &[value, mark] : llvm::reverse(marks)) {
    builder.setInsertionPointAfterValue(value);
    Type type = value.getType();
    lam::CallOp::create(builder, mark.encode(value.getLoc()),
                        builder.getTupleType({}), markFunctionName,
                        ArrayRef(type), ValueRange(value));
  }
}

static void defineMarkFunction(ModuleOp module) {
  auto builder = ImplicitLocOpBuilder::atBlockEnd(
      UnknownLoc::get(module.getContext()), module.getBody());
  StringAttr parameter = builder.getStringAttr("T");
  Type input = lam::ParamType::get(parameter);
  Type unit = builder.getTupleType({});
  auto function = func::FuncOp::create(builder, markFunctionName,
                                       builder.getFunctionType(input, unit));
  function.setPrivate();
  function.setNoInline(true);
  function->setAttr(lam::LamDialect::typeParamsAttrName,
                    builder.getArrayAttr({parameter}));
  builder.setInsertionPointToEnd(function.addEntryBlock());
  func::ReturnOp::create(builder,
                         lam::TupleMakeOp::create(builder).getResult());
}

namespace {
struct MarkVariablesPass : lamfork::impl::MarkVariablesBase<MarkVariablesPass> {
  using Base::Base;

  void runOnOperation() override {
    ModuleOp module = getOperation();
    if (lam::getStage(module) != lam::Stage::Values ||
        llvm::any_of(module.getOps<func::FuncOp>(), [](func::FuncOp function) {
          return function.getSymName().starts_with(markFunctionName);
        }))
      return markAllAnalysesPreserved();
    for (auto function : module.getOps<func::FuncOp>())
      if (!function->hasAttr(lam::LamDialect::preludeAttrName))
        markVariables(function, optimized);
    defineMarkFunction(module);
  }
};
} // namespace
