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
static constexpr StringLiteral flagsRegion = "buffer flags";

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

static Value advance(Value address, Value bytes, CodeBuilder &builder) {
  return LLVM::GEPOp::create(builder, builder.getPointerType(),
                             builder.getI8Type(), address, bytes);
}

static Values lower(BufferNewOp op, BufferNewOp::Adaptor adaptor,
                    CodeBuilder &builder, ModuleLowering &lowering) {
  Value buffer = lowering.call(
      builder, op.getLoc(), LAMFORK_RUNTIME(lamfork_buffer_new),
      builder.getFiber(), adaptor.getSite(),
      getLayout(op.getShape(), builder, lowering), adaptor.getLength());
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
  if (!hasReferences(op.getShape()))
    return {};
  lowering.call(builder, op.getLoc(), LAMFORK_RUNTIME(lamfork_retain_elements),
                getLayout(op.getShape(), builder, lowering), adaptor.getTo(),
                adaptor.getLength());
  lowering.call(builder, op.getLoc(),
                LAMFORK_RUNTIME(lamfork_buffer_admit_elements),
                builder.getFiber(), adaptor.getTarget(), adaptor.getTo(),
                adaptor.getLength());
  return {};
}

/// The elements of a slice stay where they are, or go to a new buffer's start.
template <typename Adaptor>
static Values followSlice(Adaptor slice, Value buffer, CodeBuilder &builder) {
  Value isSame = LLVM::ICmpOp::create(builder, LLVM::ICmpPredicate::eq, buffer,
                                      slice.getOldBuffer());
  return {buffer,
          LLVM::SelectOp::create(builder, isSame, slice.getOldData(),
                                 builder.offset(buffer, bufferHeaderBytes))};
}

template <typename Adaptor>
static Values callAppend(Adaptor join, CodeBuilder &builder,
                         ModuleLowering &lowering) {
  Values slices = {join.getOldBuffer(),  join.getOldData(),
                   join.getLength(),     join.getSuffix(),
                   join.getSuffixData(), join.getSuffixLength()};
  Value sides = builder.allocateWords(slices.size());
  builder.storeWords(slices, sides);
  Value layout = getLayout(join.getShape(), builder, lowering);
  lowering.call(builder, builder.getLoc(),
                LAMFORK_RUNTIME(lamfork_buffer_append), builder.getFiber(),
                join.getSite(), layout, sides,
                builder.makeInt(join.getExclusive(), 1));
  Type pointer = builder.getPointerType();
  return builder.loadWords({pointer, pointer}, sides);
}

static Values lower(BufferAppendOp, BufferAppendOp::Adaptor adaptor,
                    CodeBuilder &builder, ModuleLowering &lowering) {
  return callAppend(adaptor, builder, lowering);
}

static Values lower(BufferFitOp op, BufferFitOp::Adaptor adaptor,
                    CodeBuilder &builder, ModuleLowering &lowering) {
  Value buffer = lowering.call(
      builder, op.getLoc(), LAMFORK_RUNTIME(lamfork_buffer_fit),
      builder.getFiber(), adaptor.getSite(),
      getLayout(op.getShape(), builder, lowering), adaptor.getOldBuffer(),
      adaptor.getOldData(), adaptor.getLength(), adaptor.getExtra());
  return followSlice(adaptor, buffer, builder);
}

static Values callSplit(Value buffer, Value cut, CodeBuilder &builder,
                        ModuleLowering &lowering) {
  Value sides = builder.allocateWords(2);
  lowering.call(builder, builder.getLoc(),
                LAMFORK_RUNTIME(lamfork_buffer_split), builder.getFiber(),
                buffer, cut, sides);
  Type pointer = builder.getPointerType();
  return builder.loadWords({pointer, pointer}, sides);
}

static Values lower(BufferSplitOp, BufferSplitOp::Adaptor adaptor,
                    CodeBuilder &builder, ModuleLowering &lowering) {
  return callSplit(adaptor.getBuffer(), adaptor.getAddress(), builder,
                   lowering);
}

static Values lower(BufferTrimOp op, BufferTrimOp::Adaptor adaptor,
                    CodeBuilder &builder, ModuleLowering &lowering) {
  lowering.call(builder, op.getLoc(), LAMFORK_RUNTIME(lamfork_buffer_trim),
                builder.getFiber(), adaptor.getOldBuffer(),
                adaptor.getOldData(), adaptor.getLength(), adaptor.getLow(),
                adaptor.getHigh());
  return {adaptor.getOldBuffer()};
}

/// Branches to `rare` unless the unique buffer can take the extra elements
/// right after the slice, and is not much larger than it.
template <typename Adaptor>
static void expectRoom(Adaptor slice, Block *rare, CodeBuilder &builder) {
  Type pointer = builder.getPointerType();
  Type word = builder.getI64Type();
  auto expect = [&](LLVM::ICmpPredicate predicate, Value left, Value right) {
    builder.expect(LLVM::ICmpOp::create(builder, predicate, left, right), rare);
  };
  Value buffer = slice.getOldBuffer();
  Value bytes = getBytes(slice.getLength(), slice.getShape(), builder);
  Value oldEnd = advance(slice.getOldData(), bytes, builder);
  Value newEnd = advance(
      oldEnd, getBytes(slice.getExtra(), slice.getShape(), builder), builder);
  expect(LLVM::ICmpPredicate::ule, newEnd,
         builder.load(pointer, builder.offset(buffer, bufferLimitOffset),
                      boundsRegion));

  Value endField = builder.offset(buffer, bufferEndOffset);
  Value end = builder.load(pointer, endField, boundsRegion);
  if (hasReferences(slice.getShape()))
    expect(LLVM::ICmpPredicate::eq, oldEnd, end);
  // For a part, whose elements are not behind its header, either answer is
  // safe.
  Value first = LLVM::PtrToIntOp::create(builder, word, buffer);
  Value held = LLVM::SubOp::create(
      builder, LLVM::PtrToIntOp::create(builder, word, end), first);
  Value allowed =
      LLVM::MulOp::create(builder, bytes, builder.makeInt(wasteFactor));
  allowed = LLVM::AddOp::create(
      builder, allowed, builder.makeInt(bufferHeaderBytes + wasteAllowance));
  expect(LLVM::ICmpPredicate::ule, held, allowed);
  builder.store(newEnd, endField, boundsRegion);
}

/// Whether the store might put a reference that is not marked as shared into a
/// buffer that shares its elements.
static bool needsAdmission(BufferStoreOp op, Value converted) {
  return isRef(op.getValue()) && !converted.getDefiningOp<LLVM::ZeroOp>() &&
         !converted.getDefiningOp<LLVM::AddressOfOp>();
}

namespace {
struct BufferStoreLowering : RuntimeOpLowering<BufferStoreOp> {
  using RuntimeOpLowering::RuntimeOpLowering;

  LogicalResult
  matchAndRewrite(BufferStoreOp op, OpAdaptor adaptor,
                  ConversionPatternRewriter &rewriter) const override {
    CodeBuilder builder(op.getLoc(), rewriter);
    if (needsAdmission(op, adaptor.getValue()))
      admit(op, adaptor, rewriter, builder);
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

  void admit(BufferStoreOp op, OpAdaptor adaptor,
             ConversionPatternRewriter &rewriter, CodeBuilder &builder) const {
    Value buffer = adaptor.getBuffer();
    if (auto call = buffer.getDefiningOp<LLVM::CallOp>();
        call && call.getCallee() == LAMFORK_RUNTIME(lamfork_buffer_new).name)
      return;
    Value flags = builder.load(builder.getI16Type(),
                               builder.offset(buffer, tagOffset), flagsRegion);
    Value flag = LLVM::AndOp::create(builder, flags,
                                     builder.makeInt(SharesElements, 16));
    Value isSet = LLVM::ICmpOp::create(builder, LLVM::ICmpPredicate::ne, flag,
                                       builder.makeInt(0, 16));
    insertRarely(op, rewriter, builder, isSet, [&] {
      lowering.call(builder, op.getLoc(), LAMFORK_RUNTIME(lamfork_buffer_admit),
                    builder.getFiber(), buffer, adaptor.getValue());
    });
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
    auto callRuntime = [&] {
      Value layout = getLayout(op.getShape(), builder, lowering);
      Value buffer = lowering.call(
          builder, op.getLoc(), LAMFORK_RUNTIME(lamfork_buffer_own),
          builder.getFiber(), adaptor.getSite(), layout, old,
          adaptor.getOldData(), adaptor.getLength(),
          extra ? extra : builder.makeInt(0));
      return followSlice(adaptor, buffer, builder);
    };
    replaceWithPaths(op, rewriter, builder, keep, callRuntime);
    return success();
  }
};

struct BufferGrowLowering : RuntimeOpLowering<BufferGrowOp> {
  using RuntimeOpLowering::RuntimeOpLowering;

  LogicalResult
  matchAndRewrite(BufferGrowOp op, OpAdaptor adaptor,
                  ConversionPatternRewriter &rewriter) const override {
    CodeBuilder builder(op.getLoc(), rewriter);
    Value old = adaptor.getOldBuffer();
    auto keep = [&](Block *rare) -> Values {
      expectUnique(old, adaptor.getProven(), /*mayBeNull=*/true, rare, builder,
                   lowering);
      expectRoom(adaptor, rare, builder);
      return {old, adaptor.getOldData(), builder.makeInt(1, 1)};
    };
    auto callRuntime = [&] {
      Value layout = getLayout(op.getShape(), builder, lowering);
      Value buffer = lowering.call(
          builder, op.getLoc(),
          op.getExclusive() ? LAMFORK_RUNTIME(lamfork_buffer_own)
                            : LAMFORK_RUNTIME(lamfork_buffer_grow),
          builder.getFiber(), adaptor.getSite(), layout, old,
          adaptor.getOldData(), adaptor.getLength(), adaptor.getExtra());
      Values results = followSlice(adaptor, buffer, builder);
      results.push_back(lowering.call(
          builder, op.getLoc(), LAMFORK_RUNTIME(lamfork_is_unique), buffer));
      return results;
    };
    replaceWithPaths(op, rewriter, builder, keep, callRuntime);
    return success();
  }
};

struct BufferRecutLowering : RuntimeOpLowering<BufferRecutOp> {
  using RuntimeOpLowering::RuntimeOpLowering;

  LogicalResult
  matchAndRewrite(BufferRecutOp op, OpAdaptor adaptor,
                  ConversionPatternRewriter &rewriter) const override {
    CodeBuilder builder(op.getLoc(), rewriter);
    auto getAddress = [&](Value data, Value index) {
      return advance(data, getBytes(index, op.getShape(), builder), builder);
    };
    auto moveCut = [&](Block *rare) -> Values {
      Value data = adaptor.getOldData();
      Value end = getAddress(data, adaptor.getLength());
      Value cut = getAddress(data, adaptor.getIndex());
      builder.expect(lowering.call(builder, op.getLoc(),
                                   LAMFORK_RUNTIME(lamfork_buffer_move_cut),
                                   adaptor.getOldBuffer(), end,
                                   adaptor.getSuffix(), adaptor.getSuffixData(),
                                   cut),
                     rare);
      return {adaptor.getOldBuffer(), data, adaptor.getSuffix()};
    };
    auto joinAndSplit = [&]() -> Values {
      Values whole = callAppend(adaptor, builder, lowering);
      Values sides =
          callSplit(whole[0], getAddress(whole[1], adaptor.getIndex()), builder,
                    lowering);
      return {sides[0], whole[1], sides[1]};
    };
    replaceWithPaths(op, rewriter, builder, moveCut, joinAndSplit);
    return success();
  }
};
} // namespace

void lamfork::populateBufferPatterns(ModuleLowering &lowering,
                                     RewritePatternSet &patterns) {
  patterns
      .add<LowerWith<BufferNewOp, lower>, LowerWith<BufferConstantOp, lower>,
           LowerWith<BufferLoadOp, lower>, BufferStoreLowering,
           LowerWith<BufferCopyOp, lower>, BufferOwnLowering,
           BufferGrowLowering, BufferRecutLowering,
           LowerWith<BufferAppendOp, lower>, LowerWith<BufferFitOp, lower>,
           LowerWith<BufferSplitOp, lower>, LowerWith<BufferTrimOp, lower>>(
          lowering);
}
