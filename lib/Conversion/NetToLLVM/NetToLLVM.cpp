// Turns the expanded `net` ops into calls of the runtime's C interface.

#include "lamfork/Conversion/NetToLLVM/NetToLLVM.h"
#include "lamfork/Conversion/LamToLLVM/LamToLLVM.h"
#include "lamfork/Conversion/LamToLLVM/ModuleLowering.h"
#include "lamfork/Dialect/Net/IR/NetOps.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlow.h"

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

struct SelfLowering : RuntimeOpLowering<net::SelfOp> {
  using Base::Base;

  LogicalResult
  matchAndRewrite(net::SelfOp op, OpAdaptor,
                  ConversionPatternRewriter &rewriter) const override {
    rewriter.replaceOp(op, lowering.call(rewriter, op.getLoc(),
                                         LAMFORK_RUNTIME(lamfork_self),
                                         ModuleLowering::getFiber(rewriter)));
    return success();
  }
};

struct ShouldForkLowering : RuntimeOpLowering<net::ShouldForkOp> {
  using Base::Base;

  LogicalResult
  matchAndRewrite(net::ShouldForkOp op, OpAdaptor,
                  ConversionPatternRewriter &rewriter) const override {
    rewriter.replaceOp(op, lowering.call(rewriter, op.getLoc(),
                                         LAMFORK_RUNTIME(lamfork_should_fork),
                                         ModuleLowering::getFiber(rewriter)));
    return success();
  }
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
      lowering.call(rewriter, loc, LAMFORK_RUNTIME(lamfork_send_word), fiber,
                    recipient, word);
    } else {
      Value words = spill(rewriter, loc, adaptor.getValue());
      lowering.call(rewriter, loc, LAMFORK_RUNTIME(lamfork_send), fiber,
                    recipient, words, lowering.getLayout(rewriter, loc, type));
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
      Value word =
          lowering.call(rewriter, loc, LAMFORK_RUNTIME(lamfork_receive_word),
                        fiber, adaptor.getSender());
      rewriter.replaceOp(
          op, ModuleLowering::fromWord(rewriter, loc, word, converted));
      return success();
    }
    Value words = ModuleLowering::allocate(rewriter, loc, converted);
    lowering.call(rewriter, loc, LAMFORK_RUNTIME(lamfork_receive), fiber,
                  adaptor.getSender(), words,
                  lowering.getLayout(rewriter, loc, op.getType()));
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
    auto fork = [&](const auto &function, auto... more) {
      return lowering.call(
          rewriter, loc, function, ModuleLowering::getFiber(rewriter),
          lowering.getClosureRunner(rewriter, loc),
          spill(rewriter, loc, adaptor.getTask()),
          lowering.getLayout(rewriter, loc, op.getTask().getType()),
          lowering.getSite(rewriter, loc), more...);
    };
    if (op.getPooled() && !op.getPinned()) {
      rewriter.replaceOp(op, fork(LAMFORK_RUNTIME(lamfork_fork_pooled)));
      return success();
    }
    Value mayMove = LLVM::ConstantOp::create(
        rewriter, loc, rewriter.getBoolAttr(!op.getPinned()));
    rewriter.replaceOp(op, fork(LAMFORK_RUNTIME(lamfork_fork), mayMove));
    return success();
  }
};

struct SpawnGroupLowering : RuntimeOpLowering<net::SpawnGroupOp> {
  using Base::Base;

  LogicalResult
  matchAndRewrite(net::SpawnGroupOp op, OpAdaptor adaptor,
                  ConversionPatternRewriter &rewriter) const override {
    Location loc = op.getLoc();
    // A sequence is its buffer, its first element and its length.
    Value names = adaptor.getNames();
    Value first = ModuleLowering::fromWord(
        rewriter, loc, LLVM::ExtractValueOp::create(rewriter, loc, names, 1),
        rewriter.getType<LLVM::LLVMPointerType>());
    Value count = LLVM::ExtractValueOp::create(rewriter, loc, names, 2);
    lowering.call(rewriter, loc, LAMFORK_RUNTIME(lamfork_start_group),
                  ModuleLowering::getFiber(rewriter), first, count,
                  lowering.getClosureRunner(rewriter, loc),
                  spill(rewriter, loc, adaptor.getTask()),
                  lowering.getLayout(rewriter, loc, op.getTask().getType()),
                  lowering.getSite(rewriter, loc));
    rewriter.replaceOp(op, names);
    return success();
  }
};

struct ConvertNetToLLVMPass
    : lamfork::impl::ConvertNetToLLVMBase<ConvertNetToLLVMPass> {
  void runOnOperation() override {
    auto addPatterns = [](ModuleLowering &lowering,
                          RewritePatternSet &patterns) {
      patterns.add<SelfLowering, ShouldForkLowering, SendLowering, RecvLowering,
                   SpawnLowering, SpawnGroupLowering>(lowering);
    };
    if (failed(convertLamToLLVM(getOperation(), addPatterns)))
      signalPassFailure();
  }
};

} // namespace
