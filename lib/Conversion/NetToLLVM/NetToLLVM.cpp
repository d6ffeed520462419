// Turns the expanded `net` ops into calls of the runtime's C interface.

#include "lamfork/Conversion/NetToLLVM/NetToLLVM.h"
#include "lamfork/Conversion/LamToLLVM/LamToLLVM.h"
#include "lamfork/Conversion/LamToLLVM/ModuleLowering.h"
#include "lamfork/Dialect/Lam/Transforms/Passes.h"
#include "lamfork/Dialect/Net/IR/NetOps.h"
#include "lamfork/Dialect/Net/Transforms/Passes.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlow.h"
#include "mlir/Pass/PassManager.h"

namespace lamfork {
#define GEN_PASS_DEF_CONVERTNETTOLLVM
#include "lamfork/Conversion/NetToLLVM/Passes.h.inc"
} // namespace lamfork

using namespace mlir;
using namespace lamfork;

/// The address of a copy of a converted value.
static Value spill(OpBuilder &builder, Location loc, Value value) {
  Value slot = ModuleLowering::allocate(builder, loc, value.getType());
  LLVM::StoreOp::create(builder, loc, value, slot);
  return slot;
}

namespace {

/// An op that asks the runtime about the running fiber.
template <typename Op>
class QueryLowering : public RuntimeOpLowering<Op> {
public:
  QueryLowering(ModuleLowering &lowering, StringRef function)
      : RuntimeOpLowering<Op>(lowering), function(function) {}

  LogicalResult
  matchAndRewrite(Op op, typename Op::Adaptor,
                  ConversionPatternRewriter &rewriter) const override {
    Type type = this->getTypeConverter()->convertType(op.getType());
    rewriter.replaceOp(
        op, this->lowering.callRuntime(rewriter, op.getLoc(), function, type,
                                       ModuleLowering::getFiber(rewriter)));
    return success();
  }

private:
  StringRef function;
};

struct SendLowering : RuntimeOpLowering<net::SendOp> {
  using Base::Base;

  LogicalResult
  matchAndRewrite(net::SendOp op, OpAdaptor adaptor,
                  ConversionPatternRewriter &rewriter) const override {
    if (op.getRecipients().size() != 1 ||
        !isa<lam::LocType>(op.getRecipients().front().getType()))
      return rewriter.notifyMatchFailure(op, "is not expanded");
    Location loc = op.getLoc();
    Value fiber = ModuleLowering::getFiber(rewriter);
    Value recipient = adaptor.getRecipients().front();
    Type type = op.getValue().getType();
    if (lowering.isPlainWord(type)) {
      Value word = ModuleLowering::toWord(rewriter, loc, adaptor.getValue());
      lowering.callRuntime(rewriter, loc, "lamfork_send_word", nullptr,
                           {fiber, recipient, word});
    } else {
      Value words = spill(rewriter, loc, adaptor.getValue());
      lowering.callRuntime(
          rewriter, loc, "lamfork_send", nullptr,
          {fiber, recipient, words, lowering.getLayout(rewriter, loc, type)});
    }
    rewriter.eraseOp(op);
    return success();
  }
};

struct RecvLowering : RuntimeOpLowering<net::RecvOp> {
  using Base::Base;

  LogicalResult
  matchAndRewrite(net::RecvOp op, OpAdaptor adaptor,
                  ConversionPatternRewriter &rewriter) const override {
    Type converted = getTypeConverter()->convertType(op.getType());
    if (!converted)
      return failure();
    Location loc = op.getLoc();
    Value fiber = ModuleLowering::getFiber(rewriter);
    if (lowering.isPlainWord(op.getType())) {
      LLVM::CallOp word = lowering.callRuntime(
          rewriter, loc, "lamfork_receive_word", rewriter.getI64Type(),
          {fiber, adaptor.getSender()});
      rewriter.replaceOp(op, ModuleLowering::fromWord(
                                 rewriter, loc, word.getResult(), converted));
      return success();
    }
    Value words = ModuleLowering::allocate(rewriter, loc, converted);
    lowering.callRuntime(rewriter, loc, "lamfork_receive", nullptr,
                         {fiber, adaptor.getSender(), words,
                          lowering.getLayout(rewriter, loc, op.getType())});
    rewriter.replaceOpWithNewOp<LLVM::LoadOp>(op, converted, words);
    return success();
  }
};

struct SpawnLowering : RuntimeOpLowering<net::SpawnOp> {
  using Base::Base;

  LogicalResult
  matchAndRewrite(net::SpawnOp op, OpAdaptor adaptor,
                  ConversionPatternRewriter &rewriter) const override {
    Location loc = op.getLoc();
    Value mayMove = LLVM::ConstantOp::create(
        rewriter, loc, rewriter.getBoolAttr(!op.getPinned()));
    rewriter.replaceOp(
        op, lowering.callRuntime(
                rewriter, loc, "lamfork_fork", rewriter.getI64Type(),
                {ModuleLowering::getFiber(rewriter),
                 lowering.getClosureRunner(rewriter, loc),
                 spill(rewriter, loc, adaptor.getTask()),
                 lowering.getLayout(rewriter, loc, op.getTask().getType()),
                 lowering.getSite(rewriter, loc), mayMove}));
    return success();
  }
};

struct ConvertNetToLLVMPass
    : lamfork::impl::ConvertNetToLLVMBase<ConvertNetToLLVMPass> {
  void runOnOperation() override {
    auto addPatterns = [](ModuleLowering &lowering,
                          RewritePatternSet &patterns) {
      patterns.add<SendLowering, RecvLowering, SpawnLowering>(lowering);
      patterns.add<QueryLowering<net::SelfOp>>(lowering, "lamfork_self");
      patterns.add<QueryLowering<net::ShouldForkOp>>(lowering,
                                                     "lamfork_should_fork");
    };
    if (failed(convertLamToLLVM(getOperation(), addPatterns)))
      signalPassFailure();
  }
};

} // namespace

void lamfork::buildNetToLLVMPipeline(OpPassManager &pm) {
  pm.addPass(net::createPinThreads());
  pm.addPass(net::createOutlineRealForks());
  pm.addPass(net::createExpand());
  lam::buildLoweringPipeline(pm);
  pm.addPass(createConvertNetToLLVM());
}

void lamfork::registerNetToLLVMPipeline() {
  PassPipelineRegistration<>("net-to-llvm-pipeline",
                             "Lower projected code to the LLVM dialect",
                             buildNetToLLVMPipeline);
}
