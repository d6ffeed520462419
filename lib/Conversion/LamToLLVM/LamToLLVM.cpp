// Runs the conversion to the LLVM dialect.

#include "lamfork/Conversion/LamToLLVM/LamToLLVM.h"

#include "Patterns.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "lamfork/Dialect/Lam/Transforms/Passes.h"
#include "lamfork/Dialect/Lam/Utils/ControlFlow.h"

#include "mlir/Conversion/ArithToLLVM/ArithToLLVM.h"
#include "mlir/Conversion/ControlFlowToLLVM/ControlFlowToLLVM.h"
#include "mlir/Conversion/MathToLLVM/MathToLLVM.h"
#include "mlir/Conversion/UBToLLVM/UBToLLVM.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlow.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Pass/PassManager.h"

namespace lamfork {
#define GEN_PASS_DEF_CONVERTLAMTOLLVM
#include "lamfork/Conversion/LamToLLVM/Passes.h.inc"
} // namespace lamfork

using namespace mlir;
using namespace lamfork;

LogicalResult lamfork::convertLamToLLVM(
    ModuleOp module,
    function_ref<void(ModuleLowering &, RewritePatternSet &)> addPatterns) {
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

void lamfork::registerLamToLLVMPipeline() {
  PassPipelineRegistration<>("lam-to-llvm-pipeline",
                             "Lower local code to the LLVM dialect",
                             [](OpPassManager &pm) {
                               lam::buildLoweringPipeline(pm);
                               pm.addPass(createConvertLamToLLVM());
                             });
}
