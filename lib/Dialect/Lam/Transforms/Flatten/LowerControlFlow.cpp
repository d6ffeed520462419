// Converts structured control flow to branches, and ends a block at a panic.

#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "lamfork/Dialect/Lam/Transforms/Passes.h"
#include "lamfork/Dialect/Lam/Utils/ControlFlow.h"
#include "lamfork/Dialect/Lam/Utils/Functions.h"

#include "mlir/Conversion/SCFToControlFlow/SCFToControlFlow.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/Dialect/UB/IR/UBOps.h"
#include "mlir/Transforms/DialectConversion.h"

namespace lamfork::lam {
#define GEN_PASS_DEF_LOWERCONTROLFLOW
#include "lamfork/Dialect/Lam/Transforms/Passes.h.inc"
} // namespace lamfork::lam

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;

/// Makes the code after each panic unreachable, so that its value joins
/// nothing.
static void endBlocksAtPanics(func::FuncOp function) {
  for (Block &block : llvm::make_early_inc_range(function)) {
    auto panics = block.getOps<PanicOp>();
    if (panics.empty())
      continue;
    PanicOp panic = *panics.begin();
    block.splitBlock(panic->getNextNode());
    auto builder = OpBuilder::atBlockEnd(&block);
    ub::UnreachableOp::create(builder, panic.getLoc());
  }
}

namespace {
struct LowerControlFlowPass
    : lam::impl::LowerControlFlowBase<LowerControlFlowPass> {
  void runOnOperation() override {
    SmallVector<Operation *> structured;
    for (func::FuncOp function : getDefinitions(getOperation())) {
      splitLongBlocks(function.getBody());
      for (Operation &op : function.getOps())
        if (isa_and_nonnull<scf::SCFDialect>(op.getDialect()))
          structured.push_back(&op);
    }

    RewritePatternSet patterns(&getContext());
    populateSCFToControlFlowConversionPatterns(patterns);
    ConversionTarget target(getContext());
    target.addIllegalDialect<scf::SCFDialect>();
    target.markUnknownOpDynamicallyLegal([](Operation *) { return true; });
    ConversionConfig config;
    config.allowPatternRollback = false;
    if (failed(applyPartialConversion(structured, target, std::move(patterns),
                                      config)))
      return signalPassFailure();

    for (func::FuncOp function : getDefinitions(getOperation()))
      endBlocksAtPanics(function);
    if (failed(requirePlainControlFlow(getOperation())))
      signalPassFailure();
  }
};
} // namespace
