// Helpers that several of the lam passes share.

#include "Utils.h"

#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/PatternMatch.h"
#include "mlir/IR/RegionGraphTraits.h"
#include "mlir/Transforms/RegionUtils.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/ADT/SCCIterator.h"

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

namespace {
struct GraphNode {
  SmallVector<GraphNode *, 2> successors;
};
} // namespace

template <>
struct llvm::GraphTraits<GraphNode *> {
  using NodeRef = GraphNode *;
  using ChildIteratorType = GraphNode **;
  static NodeRef getEntryNode(NodeRef node) { return node; }
  // NOLINTBEGIN(readability-identifier-naming): LLVM's names.
  static GraphNode **child_begin(NodeRef node) {
    return node->successors.begin();
  }
  static GraphNode **child_end(NodeRef node) { return node->successors.end(); }
  // NOLINTEND(readability-identifier-naming)
};

std::vector<unsigned> lam::findComponents(const Graph &graph) {
  // The last node is a root that leads to all others.
  std::vector<GraphNode> nodes(graph.size() + 1);
  for (auto [node, successors] : llvm::zip(nodes, graph)) {
    nodes.back().successors.push_back(&node);
    for (unsigned successor : successors)
      node.successors.push_back(&nodes[successor]);
  }
  std::vector<unsigned> components(nodes.size());
  unsigned number = 0;
  for (auto it = llvm::scc_begin(&nodes.back()); !it.isAtEnd(); ++it, ++number)
    for (GraphNode *node : *it)
      components[node - nodes.data()] = number;
  components.pop_back();
  return components;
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

SmallVector<Block *> lam::getReversePostOrder(Region &region) {
  return llvm::to_vector(llvm::ReversePostOrderTraversal(&region.front()));
}

void lam::forEachIncoming(BlockArgument argument,
                          function_ref<void(OpOperand &)> visit) {
  for (BlockOperand &edge : argument.getOwner()->getUses()) {
    Operation *branch = edge.getOwner();
    SuccessorOperands operands =
        cast<BranchOpInterface>(branch).getSuccessorOperands(
            edge.getOperandNumber());
    visit(branch->getOpOperand(
        operands.getOperandIndex(argument.getArgNumber())));
  }
}

void lam::eraseDeadOps(Region &region) {
  for (Block *block : llvm::post_order(&region.front()))
    for (Operation &op : llvm::make_early_inc_range(llvm::reverse(*block))) {
      for (Region &nested : op.getRegions())
        if (!nested.empty())
          eraseDeadOps(nested);
      if (isOpTriviallyDead(&op))
        op.erase();
    }
}

/// The only value other than itself that `argument` gets; null if it gets more.
static Value getOnlyIncoming(BlockArgument argument) {
  Value only;
  bool isMixed = false;
  forEachIncoming(argument, [&](OpOperand &operand) {
    if (operand.get() == argument)
      return;
    isMixed |= only && only != operand.get();
    only = operand.get();
  });
  return isMixed ? Value() : only;
}

void lam::forwardBlockArguments(Region &region) {
  SetVector<BlockArgument> worklist;
  for (Block *block : llvm::post_order(&region.front()))
    if (!block->isEntryBlock())
      worklist.insert_range(block->getArguments());

  DenseSet<Value> forwarded;
  while (!worklist.empty()) {
    BlockArgument argument = worklist.pop_back_val();
    Value only =
        forwarded.contains(argument) ? Value() : getOnlyIncoming(argument);
    if (!only)
      continue;
    for (OpOperand &use : argument.getUses())
      if (auto branch = dyn_cast<BranchOpInterface>(use.getOwner()))
        if (auto next =
                branch.getSuccessorBlockArgument(use.getOperandNumber()))
          worklist.insert(*next);
    argument.replaceAllUsesWith(only);
    forwarded.insert(argument);
  }

  for (Block &block : llvm::drop_begin(region)) {
    SmallVector<unsigned> kept;
    for (BlockArgument argument : block.getArguments())
      if (!forwarded.contains(argument))
        kept.push_back(argument.getArgNumber());
    if (kept.size() == block.getNumArguments())
      continue;
    for (BlockOperand &edge : block.getUses()) {
      SuccessorOperands operands =
          cast<BranchOpInterface>(edge.getOwner())
              .getSuccessorOperands(edge.getOperandNumber());
      operands.getMutableForwardedOperands().assign(llvm::map_to_vector(
          kept, [&](unsigned index) { return operands[index]; }));
    }
    block.eraseArguments(
        [&](BlockArgument argument) { return forwarded.contains(argument); });
  }
}

LogicalResult lam::requirePlainControlFlow(ModuleOp module) {
  IRRewriter rewriter(module.getContext());
  for (func::FuncOp function : getDefinitions(module)) {
    (void)eraseUnreachableBlocks(rewriter, function.getBody());
    for (Operation &op : function.getOps())
      if (op.getNumRegions() != 0 ||
          (op.getNumSuccessors() != 0 &&
           !isa<cf::BranchOp, cf::CondBranchOp, cf::SwitchOp>(op)))
        return op.emitOpError("must be lowered to the cf dialect first");
  }
  return success();
}

size_t lam::countOps(Operation *op) {
  size_t count = 0;
  op->walk([&](Operation *) { ++count; });
  return count;
}
