// Adding, finding and erasing the functions of a module.

#include "lamfork/Dialect/Lam/Utils/Functions.h"

#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/IR/IRMapping.h"
#include "mlir/IR/PatternMatch.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;

StringAttr FunctionFactory::getFreshName(const Twine &stem) {
  MLIRContext *context = symbols.getOp()->getContext();
  auto plain = StringAttr::get(context, stem);
  StringAttr name = plain;
  while (symbols.lookup(name))
    name = StringAttr::get(context, stem + "." + Twine(++lastSuffixes[plain]));
  return name;
}

void FunctionFactory::add(func::FuncOp function, const Twine &stem,
                          Operation *neighbour) {
  function.setSymNameAttr(getFreshName(stem));
  function.setPrivate();
  symbols.insert(function, std::next(neighbour->getIterator()));
}

SmallVector<func::FuncOp> lam::getDefinitions(ModuleOp module) {
  return llvm::filter_to_vector(
      module.getOps<func::FuncOp>(),
      [](func::FuncOp function) { return !function.isExternal(); });
}

void lam::forEachSymbolUse(Operation *op,
                           function_ref<void(StringAttr)> visit) {
  NamedAttrList attributes(op->getRawDictionaryAttrs());
  if (op->getPropertiesStorage())
    op->getName().populateInherentAttrs(op, attributes);
  for (NamedAttribute attribute : attributes)
    if (isa<SymbolRefAttr, ArrayAttr, DictionaryAttr>(attribute.getValue()))
      attribute.getValue().walk(
          [&](SymbolRefAttr symbol) { visit(symbol.getRootReference()); });
}

void lam::eraseUnusedFunctions(ModuleOp module) {
  DenseMap<StringAttr, Operation *> unused;
  SmallVector<Operation *> worklist;
  for (Operation &op : module.getOps()) {
    if (auto function = dyn_cast<func::FuncOp>(op);
        function && function.isPrivate())
      unused[function.getSymNameAttr()] = function;
    else
      worklist.push_back(&op);
  }
  while (!worklist.empty())
    worklist.pop_back_val()->walk([&](Operation *op) {
      forEachSymbolUse(op, [&](StringAttr name) {
        if (Operation *function = unused.lookup(name)) {
          unused.erase(name);
          worklist.push_back(function);
        }
      });
    });
  for (Operation *function : llvm::make_second_range(unused))
    function->erase();
}

void lam::callKnownClosures(func::FuncOp function) {
  PatternRewriter rewriter(function.getContext());
  function.walk([&](ApplyOp apply) {
    rewriter.setInsertionPoint(apply);
    (void)ApplyOp::canonicalize(apply, rewriter);
  });
}

size_t lam::countOps(Operation *op) {
  size_t count = 0;
  op->walk([&](Operation *) { ++count; });
  return count;
}

void lam::inlineCall(CallOp call, func::FuncOp callee) {
  IRRewriter rewriter(call);
  Block *before = call->getBlock();
  Block *after = before->splitBlock(call);
  call.replaceAllUsesWith(after->addArgument(call.getType(), call.getLoc()));

  IRMapping mapping;
  mapping.map(callee.getArguments(), call.getArgs());
  rewriter.cloneRegionBefore(callee.getBody(), *after->getParent(),
                             after->getIterator(), mapping);
  // As its errors do, the prelude's code counts as part of the call.
  bool isPrelude = callee->hasAttr(LamDialect::preludeAttrName);
  for (Block &block : llvm::make_range(std::next(before->getIterator()),
                                       after->getIterator())) {
    for (Operation &op : block)
      op.setLoc(isPrelude ? call.getLoc()
                          : CallSiteLoc::get(op.getLoc(), call.getLoc()));
    if (auto exit = dyn_cast<func::ReturnOp>(block.back())) {
      rewriter.setInsertionPoint(exit);
      rewriter.replaceOpWithNewOp<cf::BranchOp>(exit, after,
                                                exit.getOperands());
    }
  }
  rewriter.mergeBlocks(before->getNextNode(), before);
  if (Block *last = after->getSinglePredecessor()) {
    SmallVector<Value> results = last->back().getOperands();
    last->back().erase();
    rewriter.mergeBlocks(after, last, results);
  }
  call.erase();
}
