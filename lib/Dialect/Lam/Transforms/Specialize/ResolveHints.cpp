// Answers the hints that the code itself settles.

#include "BuildInPlace.h"
#include "lamfork/Dialect/Lam/Analysis/HeldArrays.h"
#include "lamfork/Dialect/Lam/Transforms/Passes.h"
#include "lamfork/Dialect/Lam/Utils/ControlFlow.h"
#include "lamfork/Dialect/Lam/Utils/Functions.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/IR/PatternMatch.h"
#include "mlir/Transforms/RegionUtils.h"

namespace lamfork::lam {
#define GEN_PASS_DEF_RESOLVEHINTS
#include "lamfork/Dialect/Lam/Transforms/Passes.h.inc"
} // namespace lamfork::lam

using namespace mlir;
using namespace lamfork::lam;

/// An update that the result does not keep is not repeated, so its copy is no
/// cliff. Moving the argument would then only cost.
static bool mayReuse(FnType type, SymbolTable &symbols) {
  SmallVector<Type> kept = getHeldArrays(type.getResult(), symbols);
  return llvm::any_of(
      getHeldArrays(type.getInputs(), symbols),
      [&](Type given) { return llvm::is_contained(kept, given); });
}

/// Whether `function` always returns a parameter plus something else. Each step
/// on the way has one use, so nothing else depends on it.
static bool onlyAdds(func::FuncOp function, unsigned parameter,
                     SymbolTable &symbols, unsigned callsLeft = 4) {
  if (!llvm::hasSingleElement(function.getOps<func::ReturnOp>()) ||
      parameter >= function.getNumArguments())
    return false;
  Value total = function.getArgument(parameter);
  while (isa<IntegerType>(total.getType()) && total.hasOneUse()) {
    Operation *user = *total.user_begin();
    unsigned position = total.use_begin()->getOperandNumber();
    if (isa<func::ReturnOp>(user))
      return true;
    auto call = dyn_cast<CallOp>(user);
    bool adds =
        call ? callsLeft != 0 &&
                   onlyAdds(symbols.lookup<func::FuncOp>(call.getCallee()),
                            position, symbols, callsLeft - 1)
             : isa<arith::AddIOp, SignCastOp>(user) ||
                   (isa<arith::SubIOp>(user) && position == 0);
    if (!adds)
      return false;
    total = user->getResult(0);
  }
  return false;
}

static bool onlyAdds(Value function, SymbolTable &symbols) {
  auto closure = function.getDefiningOp<ClosureOp>();
  return closure && onlyAdds(symbols.lookup<func::FuncOp>(closure.getCallee()),
                             closure.getCaptures().size(), symbols);
}

/// Also takes the branches that depend on the hint.
static void answer(Operation *hint, bool value, RewriterBase &rewriter) {
  rewriter.setInsertionPoint(hint);
  Value constant =
      rewriter.replaceOpWithNewOp<arith::ConstantIntOp>(hint, value, 1);
  for (Operation *user :
       SetVector<Operation *>(constant.user_begin(), constant.user_end()))
    if (auto fork = dyn_cast<cf::CondBranchOp>(user);
        fork && fork.getCondition() == constant) {
      rewriter.setInsertionPoint(fork);
      rewriter.replaceOpWithNewOp<cf::BranchOp>(
          fork, value ? fork.getTrueDest() : fork.getFalseDest(),
          value ? fork.getTrueOperands() : fork.getFalseOperands());
    }
}

static void resolveHints(func::FuncOp function, SymbolTable &symbols) {
  IRRewriter rewriter(function);
  auto reuses = llvm::to_vector(function.getOps<ClosureMayReuseOp>());
  for (ClosureMayReuseOp hint : reuses)
    answer(hint, mayReuse(hint.getClosure().getType(), symbols), rewriter);
  auto additions = llvm::to_vector(function.getOps<ClosureOnlyAddsOp>());
  for (ClosureOnlyAddsOp hint : additions)
    answer(hint, onlyAdds(hint.getClosure(), symbols), rewriter);
  if (!reuses.empty() || !additions.empty()) {
    (void)eraseUnreachableBlocks(rewriter, function.getBody());
    eraseDeadOps(function.getBody());
  }
  for (ArrayAbsorbOp op : llvm::to_vector(function.getOps<ArrayAbsorbOp>()))
    buildInPlace(op, symbols);
}

namespace {
struct ResolveHintsPass
    : lamfork::lam::impl::ResolveHintsBase<ResolveHintsPass> {
  void runOnOperation() override {
    if (failed(requirePlainControlFlow(getOperation())))
      return signalPassFailure();
    SymbolTable symbols(getOperation());
    for (func::FuncOp function : getDefinitions(getOperation()))
      resolveHints(function, symbols);
  }
};
} // namespace
