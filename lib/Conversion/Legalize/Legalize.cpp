// Rewrites the upstream ops that LLVM lacks, or may compute in several ways.

#include "lamfork/Conversion/Legalize/Legalize.h"

#include "Patterns.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlow.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/Dialect/UB/IR/UBOps.h"

namespace lamfork {
#define GEN_PASS_DEF_LEGALIZEUPSTREAMOPS
#include "lamfork/Conversion/Legalize/Passes.h.inc"
} // namespace lamfork

using namespace mlir;

static void dropFastMathFlags(Operation *op) {
  if (auto real = dyn_cast<arith::ArithFastMathInterface>(op))
    if (arith::FastMathFlagsAttr flags = real.getFastMathFlagsAttr();
        flags && flags.getValue() != arith::FastMathFlags::none)
      op->setAttr(real.getFastMathAttrName(),
                  arith::FastMathFlagsAttr::get(op->getContext(),
                                                arith::FastMathFlags::none));
}

LogicalResult lamfork::legalizeUpstreamOps(ModuleOp module) {
  SymbolTable symbols(module);
  RewritePatternSet patterns(module.getContext());
  ConversionTarget target(*module.getContext());
  target.markUnknownOpDynamicallyLegal([](Operation *) { return true; });
  populateMathCallPatterns(symbols, patterns, target);
  populateExpansionPatterns(symbols, patterns, target);

  SmallVector<Operation *> illegal;
  module.walk([&](Operation *op) {
    dropFastMathFlags(op);
    if (target.isIllegal(op))
      illegal.push_back(op);
  });
  ConversionConfig config;
  config.allowPatternRollback = false;
  config.foldingMode = DialectConversionFoldingMode::Never;
  return applyPartialConversion(illegal, target, std::move(patterns), config);
}

namespace {
struct LegalizeUpstreamOpsPass
    : lamfork::impl::LegalizeUpstreamOpsBase<LegalizeUpstreamOpsPass> {
  void runOnOperation() override {
    if (failed(lamfork::legalizeUpstreamOps(getOperation())))
      signalPassFailure();
  }
};
} // namespace
