// Runs the conversion to the LLVM dialect.

#include "lamfork/Conversion/LamToLLVM/LamToLLVM.h"

#include "Patterns.h"
#include "lamfork/Conversion/Legalize/Legalize.h"
#include "lamfork/Dialect/Lam/Analysis/Stage.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "lamfork/Dialect/Lam/Utils/ControlFlow.h"

#include "mlir/Conversion/ArithToLLVM/ArithToLLVM.h"
#include "mlir/Conversion/ControlFlowToLLVM/ControlFlowToLLVM.h"
#include "mlir/Conversion/MathToLLVM/MathToLLVM.h"
#include "mlir/Conversion/UBToLLVM/UBToLLVM.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlow.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"

namespace lamfork {
#define GEN_PASS_DEF_CONVERTLAMTOLLVM
#include "lamfork/Conversion/LamToLLVM/Passes.h.inc"
} // namespace lamfork

using namespace mlir;
using namespace lamfork;

/// A function without a body is C's, which knows nothing of references.
static LogicalResult verifyExternalCalls(ModuleOp module) {
  auto isCType = [](Type type) {
    return type.isInteger(1) || type.isInteger(32) || type.isInteger(64) ||
           type.isF32() || type.isF64();
  };
  DenseSet<StringAttr> unfit;
  for (auto function : module.getOps<func::FuncOp>())
    if (function.isExternal() &&
        (function.getNumResults() > 1 ||
         abi::isRuntimeSymbol(function.getName()) ||
         !llvm::all_of(function.getArgumentTypes(), isCType) ||
         !llvm::all_of(function.getResultTypes(), isCType)))
      unfit.insert(function.getSymNameAttr());
  if (unfit.empty())
    return success();
  return failure(
      module
          .walk([&](func::CallOp call) -> WalkResult {
            if (!unfit.contains(call.getCalleeAttr().getAttr()))
              return WalkResult::advance();
            return call.emitError()
                   << call.getCalleeAttr()
                   << " has no body, and is no C function of numbers: use "
                      "`lam.extern_call` or `lam.runtime_call`";
          })
          .wasInterrupted());
}

LogicalResult lamfork::convertLamToLLVM(
    ModuleOp module,
    function_ref<void(ModuleLowering &, RewritePatternSet &)> addPatterns) {
  if (failed(lam::requireCounts(module)) ||
      failed(verifyExternalCalls(module)) ||
      failed(legalizeUpstreamOps(module)))
    return failure();
  for (auto function : module.getOps<func::FuncOp>())
    lam::splitLongBlocks(function.getBody());

  ModuleLowering lowering(module);
  Conventions conventions = chooseConventions(module);
  const LLVMTypeConverter &converter = lowering.getTypeConverter();
  RewritePatternSet patterns(module.getContext());
  arith::populateArithToLLVMConversionPatterns(converter, patterns);
  cf::populateControlFlowToLLVMConversionPatterns(converter, patterns);
  populateMathToLLVMConversionPatterns(converter, patterns);
  ub::populateUBToLLVMConversionPatterns(converter, patterns);
  populateFunctionPatterns(lowering, conventions, patterns);
  populateCellPatterns(lowering, patterns);
  populateBufferPatterns(lowering, patterns);
  populateRuntimePatterns(lowering, patterns);
  if (addPatterns)
    addPatterns(lowering, patterns);

  // The type converter needs the declarations until the end.
  ConversionTarget target(*module.getContext());
  target.addLegalDialect<LLVM::LLVMDialect>();
  target.addLegalOp<ModuleOp, lam::StructOp, lam::EnumOp, lam::LocationsOp>();
  ConversionConfig config;
  config.allowPatternRollback = false;
  config.foldingMode = DialectConversionFoldingMode::Never;
  if (failed(applyFullConversion(module, target, std::move(patterns), config)))
    return failure();

  defineDispatchers(module, conventions);
  module->removeAttr(lam::LamDialect::stageAttrName);
  module->removeAttr(lam::Representation::wideStructsAttrName);

  ArrayAttr locationNames;
  for (Operation &op : llvm::make_early_inc_range(module.getOps())) {
    if (auto locations = dyn_cast<lam::LocationsOp>(op))
      locationNames = locations.getNames();
    if (isa<lam::LamDialect>(op.getDialect()))
      op.erase();
  }
  return lowering.finish(locationNames);
}

namespace {
struct ConvertLamToLLVMPass
    : lamfork::impl::ConvertLamToLLVMBase<ConvertLamToLLVMPass> {
  void runOnOperation() override {
    if (failed(convertLamToLLVM(getOperation())))
      signalPassFailure();
  }
};
} // namespace
