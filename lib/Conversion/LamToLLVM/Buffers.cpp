// Lowers the ops on buffers.

#include "Patterns.h"
#include "lamfork/Dialect/Lam/IR/LamMemoryOps.h"
#include "lamfork/Runtime/ObjectModel.h"

#include "mlir/Support/DebugStringHelper.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;

using Values = SmallVector<Value>;

static constexpr StringLiteral boundsRegion = "buffer bounds";

static bool hasReferences(TupleType shape) {
  return llvm::any_of(shape, llvm::IsaPred<RefType>);
}

static Value getLayout(TupleType shape, CodeBuilder &builder,
                       ModuleLowering &lowering) {
  return builder.makeInt(
      lowering.getLayoutIndex(LayoutKind::Buffer, shape.getTypes()), 32);
}

static Value getBytes(Value length, TupleType shape, CodeBuilder &builder) {
  return LLVM::MulOp::create(
      builder, length,
      builder.makeInt(Representation::getElementBytes(shape.getTypes())));
}

static Values lower(BufferNewOp op, BufferNewOp::Adaptor adaptor,
                    CodeBuilder &builder, ModuleLowering &lowering) {
  Value buffer = lowering
                     .callRuntime(builder, op.getLoc(), "lamfork_buffer_new",
                                  builder.getPointerType(),
                                  {builder.getFiber(), adaptor.getSite(),
                                   getLayout(op.getShape(), builder, lowering),
                                   adaptor.getLength()})
                     .getResult();
  return {buffer, builder.offset(buffer, bufferHeaderBytes)};
}

static Values lower(BufferConstantOp op, BufferConstantOp::Adaptor,
                    CodeBuilder &builder, ModuleLowering &lowering) {
  return {lowering.getStaticObject(builder, op.getLoc(), LayoutKind::Buffer),
          lowering.getConstantData(builder, op.getLoc(), op.getValue())};
}

static Values lower(BufferLoadOp op, BufferLoadOp::Adaptor adaptor,
                    CodeBuilder &builder, ModuleLowering &lowering) {
  return {builder.load(lowering.getTypeConverter().convertType(op.getType()),
                       adaptor.getAddress(), debugString(op.getShape()))};
}

static Values lower(BufferCopyOp op, BufferCopyOp::Adaptor adaptor,
                    CodeBuilder &builder, ModuleLowering &lowering) {
  LLVM::MemcpyOp::create(builder, adaptor.getTo(), adaptor.getFrom(),
                         getBytes(adaptor.getLength(), op.getShape(), builder),
                         /*isVolatile=*/false);
  if (hasReferences(op.getShape()))
    lowering.callRuntime(builder, op.getLoc(), "lamfork_retain_elements", {},
                         {getLayout(op.getShape(), builder, lowering),
                          adaptor.getTo(), adaptor.getLength()});
  return {};
}

/// Branches to `rare` unless the unique buffer can take the extra elements
/// right after the slice.
static void expectRoom(BufferOwnOp::Adaptor own, Block *rare,
                       CodeBuilder &builder) {
  Type pointer = builder.getPointerType();
  auto advance = [&](Value address, Value length) -> Value {
    return LLVM::GEPOp::create(builder, pointer, builder.getI8Type(), address,
                               getBytes(length, own.getShape(), builder));
  };
  auto expect = [&](LLVM::ICmpPredicate predicate, Value address, Value field) {
    builder.expect(
        LLVM::ICmpOp::create(builder, predicate, address,
                             builder.load(pointer, field, boundsRegion)),
        rare);
  };
  Value oldEnd = advance(own.getOldData(), own.getLength());
  Value newEnd = advance(oldEnd, own.getExtra());
  expect(LLVM::ICmpPredicate::ule, newEnd,
         builder.offset(own.getOldBuffer(), bufferLimitOffset));
  if (hasReferences(own.getShape())) {
    Value endField = builder.offset(own.getOldBuffer(), bufferEndOffset);
    expect(LLVM::ICmpPredicate::eq, oldEnd, endField);
    builder.store(newEnd, endField, boundsRegion);
  }
}

namespace {
struct BufferStoreLowering : RuntimeOpLowering<BufferStoreOp> {
  using RuntimeOpLowering::RuntimeOpLowering;

  LogicalResult
  matchAndRewrite(BufferStoreOp op, OpAdaptor adaptor,
                  ConversionPatternRewriter &rewriter) const override {
    CodeBuilder builder(op.getLoc(), rewriter);
    auto store = [&]() -> Values {
      builder.store(adaptor.getValue(), adaptor.getAddress(),
                    debugString(op.getShape()));
      return {};
    };
    auto skip = [&](Block *rare) -> Values {
      builder.expect(adaptor.getPresent(), rare);
      return {};
    };
    if (op.getPresent())
      replaceWithPaths(op, rewriter, builder, skip, store);
    else
      rewriter.replaceOp(op, store());
    return success();
  }
};

struct BufferOwnLowering : RuntimeOpLowering<BufferOwnOp> {
  using RuntimeOpLowering::RuntimeOpLowering;

  LogicalResult
  matchAndRewrite(BufferOwnOp op, OpAdaptor adaptor,
                  ConversionPatternRewriter &rewriter) const override {
    CodeBuilder builder(op.getLoc(), rewriter);
    Value old = adaptor.getOldBuffer();
    Value extra = adaptor.getExtra();
    auto keep = [&](Block *rare) -> Values {
      // A slice that does not grow has an element to update, and so a buffer.
      expectUnique(old, adaptor.getProven(), /*mayBeNull=*/bool(extra), rare,
                   builder, lowering);
      if (extra)
        expectRoom(adaptor, rare, builder);
      return {old, adaptor.getOldData()};
    };
    auto callRuntime = [&]() -> Values {
      Value buffer =
          lowering
              .callRuntime(builder, op.getLoc(), "lamfork_buffer_own",
                           old.getType(),
                           {builder.getFiber(), adaptor.getSite(),
                            getLayout(op.getShape(), builder, lowering), old,
                            adaptor.getOldData(), adaptor.getLength(),
                            extra ? extra : builder.makeInt(0)})
              .getResult();
      Value isSame =
          LLVM::ICmpOp::create(builder, LLVM::ICmpPredicate::eq, buffer, old);
      return {buffer, LLVM::SelectOp::create(
                          builder, isSame, adaptor.getOldData(),
                          builder.offset(buffer, bufferHeaderBytes))};
    };
    replaceWithPaths(op, rewriter, builder, keep, callRuntime);
    return success();
  }
};
} // namespace

void lamfork::populateBufferPatterns(ModuleLowering &lowering,
                                     RewritePatternSet &patterns) {
  patterns
      .add<LowerWith<BufferNewOp, lower>, LowerWith<BufferConstantOp, lower>,
           LowerWith<BufferLoadOp, lower>, BufferStoreLowering,
           LowerWith<BufferCopyOp, lower>, BufferOwnLowering>(lowering);
}
