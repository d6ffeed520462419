// Inlines small functions that are not recursive, and globals that are
// constant.

#include "lamfork/Basic/Graph.h"
#include "lamfork/Dialect/Lam/Analysis/Stage.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "lamfork/Dialect/Lam/Transforms/Passes.h"
#include "lamfork/Dialect/Lam/Utils/ControlFlow.h"
#include "lamfork/Dialect/Lam/Utils/Functions.h"

#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/IR/IRMapping.h"
#include "mlir/IR/PatternMatch.h"
#include "mlir/Transforms/GreedyPatternRewriteDriver.h"

namespace lamfork::lam {
#define GEN_PASS_DEF_INLINELEAVES
#include "lamfork/Dialect/Lam/Transforms/Passes.h.inc"
} // namespace lamfork::lam

using namespace mlir;
using namespace lamfork::lam;

static constexpr size_t maxCalleeOps = 40;
/// A function this long is most likely run once, so it is left as it is.
static constexpr size_t maxCallerOps = 5000;

/// Whether inlining can save reference counts or tests of uniqueness.
static bool isWorthInlining(func::FuncOp function) {
  auto isScalar = [](Type type) {
    return type.isIntOrFloat() || isa<SiteType>(type);
  };
  FunctionType type = function.getFunctionType();
  if (llvm::all_of(type.getInputs(), isScalar) &&
      llvm::all_of(type.getResults(), isScalar))
    return false;
  // --lam-take-elements has yet to see the calls that overwrite.
  return !function.getNoInline() &&
         !function->hasAttr(LamDialect::overwritesAttrName) &&
         countOps(function) <= maxCalleeOps;
}

/// Inlines into callees before their callers.
static void inlineSmallFunctions(ModuleOp module, SymbolTable &symbols) {
  SmallVector<func::FuncOp> functions = getDefinitions(module);
  lamfork::Graph<StringAttr> callees;
  for (func::FuncOp function : functions)
    callees.addNode(function.getSymNameAttr());
  for (func::FuncOp function : functions)
    for (CallOp call : function.getOps<CallOp>())
      callees.addEdge(function.getSymNameAttr(),
                      call.getCalleeAttr().getAttr());
  DenseMap<StringAttr, unsigned> components = callees.findComponents();
  llvm::sort(functions, [&](func::FuncOp a, func::FuncOp b) {
    return components[a.getSymNameAttr()] < components[b.getSymNameAttr()];
  });

  DenseSet<StringAttr> recursive = callees.findCyclic();
  DenseSet<StringAttr> small;
  for (func::FuncOp function : functions) {
    if (countOps(function) > maxCallerOps)
      continue;
    for (CallOp call : llvm::to_vector(function.getOps<CallOp>()))
      if (StringAttr name = call.getCalleeAttr().getAttr();
          small.contains(name))
        inlineCall(call, symbols.lookup<func::FuncOp>(name));
    if (!recursive.contains(function.getSymNameAttr()) &&
        getTypeParams(function).empty() && isWorthInlining(function))
      small.insert(function.getSymNameAttr());
  }
}

/// Replaces the globals whose initialisers fold to constants.
static void inlineConstants(ModuleOp module, SymbolTable &symbols) {
  DenseMap<StringAttr, SmallVector<GlobalGetOp>> readers;
  module.walk([&](GlobalGetOp get) {
    readers[get.getGlobalAttr().getAttr()].push_back(get);
  });

  MLIRContext *context = module.getContext();
  RewritePatternSet divisions(context);
  DivOp::getCanonicalizationPatterns(divisions, context);
  RemOp::getCanonicalizationPatterns(divisions, context);
  FrozenRewritePatternSet patterns(std::move(divisions));

  for (GlobalOp global :
       llvm::make_early_inc_range(module.getOps<GlobalOp>())) {
    auto initializer =
        symbols.lookup<func::FuncOp>(global.getInitializerAttr().getAttr());
    // Folding could erase a reader of a global that is yet to be replaced.
    if (!llvm::hasSingleElement(initializer) ||
        !initializer.getOps<GlobalGetOp>().empty())
      continue;
    (void)applyPatternsGreedily(initializer, patterns);
    Block &body = initializer.front();
    // An unsigned constant is a signless one and a cast.
    if (!isa<func::ReturnOp>(body.back()) ||
        !llvm::all_of(body.without_terminator(), [](Operation &op) {
          return op.hasTrait<OpTrait::ConstantLike>() || isa<SignCastOp>(op);
        }))
      continue;
    for (GlobalGetOp get : readers.lookup(global.getSymNameAttr())) {
      IRRewriter rewriter(get);
      IRMapping mapping;
      for (Operation &op : body.without_terminator())
        rewriter.clone(op, mapping)->setLoc(get.getLoc());
      rewriter.replaceOp(get, mapping.lookup(body.back().getOperand(0)));
    }
    symbols.erase(global);
  }
}

namespace {
struct InlineSmallFunctionsPass
    : lamfork::lam::impl::InlineLeavesBase<InlineSmallFunctionsPass> {
  void runOnOperation() override {
    if (isCounted(getOperation()))
      return markAllAnalysesPreserved();
    if (failed(requirePlainControlFlow(getOperation())))
      return signalPassFailure();
    SymbolTable symbols(getOperation());
    inlineSmallFunctions(getOperation(), symbols);
    inlineConstants(getOperation(), symbols);
    eraseUnusedFunctions(getOperation());
  }
};
} // namespace
