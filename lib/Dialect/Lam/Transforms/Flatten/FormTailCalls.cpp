// Makes cycles of tail calls take no stack.

#include "lamfork/Basic/Graph.h"
#include "lamfork/Dialect/Lam/Analysis/Stage.h"
#include "lamfork/Dialect/Lam/IR/LamMemoryOps.h"
#include "lamfork/Dialect/Lam/Transforms/Passes.h"
#include "lamfork/Dialect/Lam/Utils/ControlFlow.h"
#include "lamfork/Dialect/Lam/Utils/Functions.h"

#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"

namespace lamfork::lam {
#define GEN_PASS_DEF_FORMTAILCALLS
#include "lamfork/Dialect/Lam/Transforms/Passes.h.inc"
} // namespace lamfork::lam

using namespace mlir;
using namespace lamfork::lam;

/// Whether the function does nothing after `call` but return, and would be
/// right to return the call's results.
static bool isInTailPosition(Operation *call, func::FuncOp caller) {
  if (!llvm::equal(call->getResultTypes(), caller.getResultTypes()))
    return false;
  DenseMap<Value, Value> passed;
  auto resolve = [&](Value value) { return passed.lookup_or(value, value); };
  SmallPtrSet<Block *, 8> visited{call->getBlock()};
  for (Operation *op = call->getNextNode();;) {
    if (auto jump = dyn_cast<cf::BranchOp>(op)) {
      if (!visited.insert(jump.getDest()).second)
        return false;
      SmallVector<Value> values =
          llvm::map_to_vector(jump.getDestOperands(), resolve);
      for (auto [argument, value] :
           llvm::zip(jump.getDest()->getArguments(), values))
        passed[argument] = value;
      op = &jump.getDest()->front();
    } else if (isa<func::ReturnOp>(op)) {
      return llvm::all_of_zip(op->getOperands(), call->getResults(),
                              [&](Value returned, Value result) {
                                returned = resolve(returned);
                                return returned == result ||
                                       returned.getDefiningOp<AbsentOp>();
                              });
    } else if (!op->hasTrait<OpTrait::IsTerminator>() &&
               isMemoryEffectFree(op)) {
      op = op->getNextNode();
    } else {
      return false;
    }
  }
}

/// Makes what follows `call` unreachable, and gives a builder for its new end.
static ImplicitLocOpBuilder cutAfter(Operation *call) {
  call->getBlock()->splitBlock(call->getNextNode());
  return ImplicitLocOpBuilder::atBlockEnd(call->getLoc(), call->getBlock());
}

static void formLoop(func::FuncOp function, ArrayRef<Operation *> selfCalls) {
  Block *header = &function.front();
  ImplicitLocOpBuilder builder(function.getLoc(), function.getContext());
  Block *entry = builder.createBlock(
      header, header->getArgumentTypes(),
      SmallVector<Location>(header->getNumArguments(), function.getLoc()));
  cf::BranchOp::create(builder, header, entry->getArguments());
  for (Operation *call : selfCalls) {
    // The call becomes the start of a block that is not reached.
    Block *block = call->getBlock();
    block->splitBlock(call);
    builder.setInsertionPointToEnd(block);
    cf::BranchOp::create(builder, call->getLoc(), header, call->getOperands());
  }
}

namespace {
struct TailCall {
  Operation *call;
  const void *caller;
  const void *callee;
};

struct FormTailCallsPass
    : lamfork::lam::impl::FormTailCallsBase<FormTailCallsPass> {
  void runOnOperation() override {
    if (isCounted(getOperation()))
      return markAllAnalysesPreserved();
    ModuleOp module = getOperation();
    if (failed(requirePlainControlFlow(module)))
      return signalPassFailure();

    // A call of a closure leads to a node for its signature, and that to the
    // code of every closure that has it.
    lamfork::Graph<const void *> graph;
    SmallVector<TailCall> tailCalls;
    SmallVector<func::FuncOp> loops;
    for (func::FuncOp function : getDefinitions(module)) {
      const void *caller = function.getSymNameAttr().getAsOpaquePointer();
      if (function->hasAttr(entryAttrName))
        graph.addEdge(function.getFunctionType().getAsOpaquePointer(), caller);
      SmallVector<Operation *> selfCalls;
      for (Operation &op : function.getOps()) {
        const void *callee = getCalleeKey(&op);
        if (!callee || !isInTailPosition(&op, function))
          continue;
        if (callee == caller) {
          selfCalls.push_back(&op);
        } else {
          graph.addEdge(caller, callee);
          tailCalls.push_back({&op, caller, callee});
        }
      }
      if (!selfCalls.empty()) {
        formLoop(function, selfCalls);
        loops.push_back(function);
      }
    }

    DenseMap<const void *, unsigned> components = graph.findComponents();
    for (auto [call, caller, callee] : tailCalls)
      if (components[caller] == components[callee]) {
        call->setAttr(tailAttrName, UnitAttr::get(&getContext()));
        ImplicitLocOpBuilder builder = cutAfter(call);
        func::ReturnOp::create(builder, call->getResults());
      }
    (void)requirePlainControlFlow(module);
    for (func::FuncOp function : loops)
      forwardBlockArguments(function.getBody());
  }

  const void *getCalleeKey(Operation *op) {
    if (auto call = dyn_cast<func::CallOp>(op))
      return call.getCalleeAttr().getAttr().getAsOpaquePointer();
    if (isa<CellCallOp>(op))
      return FunctionType::get(&getContext(), op->getOperandTypes(),
                               op->getResultTypes())
          .getAsOpaquePointer();
    return nullptr;
  }
};
} // namespace
