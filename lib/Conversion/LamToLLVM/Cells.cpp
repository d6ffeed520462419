// Lowers references, and the ops on existing cells.

#include "Patterns.h"
#include "lamfork/Dialect/Lam/IR/LamMemoryOps.h"
#include "lamfork/Runtime/ObjectModel.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::lam;

using Values = SmallVector<Value>;

template <typename Op>
static Values lowerZero(Op op, typename Op::Adaptor, CodeBuilder &builder,
                        ModuleLowering &lowering) {
  return {LLVM::ZeroOp::create(
      builder, lowering.getTypeConverter().convertType(op.getType()))};
}

static Values lower(IsNullOp, IsNullOp::Adaptor adaptor, CodeBuilder &builder,
                    ModuleLowering &) {
  return {builder.isNull(adaptor.getObject())};
}

static Values lower(IsUniqueOp op, IsUniqueOp::Adaptor adaptor,
                    CodeBuilder &builder, ModuleLowering &lowering) {
  if (op.getOrLast())
    return {lowering.call(builder, op.getLoc(),
                          LAMFORK_RUNTIME(lamfork_is_last), builder.getFiber(),
                          adaptor.getObject())};
  return {lowering.call(builder, op.getLoc(),
                        LAMFORK_RUNTIME(lamfork_is_unique),
                        adaptor.getObject())};
}

static Values lower(RetainOp op, RetainOp::Adaptor adaptor,
                    CodeBuilder &builder, ModuleLowering &lowering) {
  lowering.call(builder, op.getLoc(), LAMFORK_RUNTIME(lamfork_retain_cheaply),
                builder.getFiber(), adaptor.getObject());
  return {};
}

static Values lower(ReleaseOp op, ReleaseOp::Adaptor adaptor,
                    CodeBuilder &builder, ModuleLowering &lowering) {
  lowering.call(builder, op.getLoc(), LAMFORK_RUNTIME(lamfork_release),
                builder.getFiber(), adaptor.getObject());
  return {};
}

static Values lower(CellFreeOp op, CellFreeOp::Adaptor adaptor,
                    CodeBuilder &builder, ModuleLowering &lowering) {
  lowering.call(builder, op.getLoc(), LAMFORK_RUNTIME(lamfork_cell_free),
                builder.getFiber(), adaptor.getCell(),
                builder.makeInt(op.getShape().size()));
  return {};
}

static Values lower(CellTagOp op, CellTagOp::Adaptor adaptor,
                    CodeBuilder &builder, ModuleLowering &lowering) {
  Value cell = adaptor.getCell();
  if (std::optional<uint16_t> tag = op.getNullTag())
    cell = LLVM::SelectOp::create(
        builder, builder.isNull(cell),
        lowering.getStaticObject(builder, op.getLoc(), LayoutKind::Value, *tag),
        cell);
  Value tag =
      builder.load(builder.getI16Type(), builder.offset(cell, tagOffset));
  return {LLVM::ZExtOp::create(builder, op.getType(), tag)};
}

/// An address in the program that is no site.
static Value getAnchor(CodeBuilder &builder, ModuleLowering &lowering) {
  return LLVM::PtrToIntOp::create(
      builder, builder.getI64Type(),
      lowering.getStaticObject(builder, builder.getLoc(), LayoutKind::Buffer));
}

Value lamfork::encodeSite(Value site, CodeBuilder &builder,
                          ModuleLowering &lowering) {
  Value address = LLVM::PtrToIntOp::create(builder, builder.getI64Type(), site);
  Value offset =
      LLVM::SubOp::create(builder, address, getAnchor(builder, lowering));
  return LLVM::SelectOp::create(builder, builder.isNull(site), address, offset);
}

static Value decodeSite(Value word, CodeBuilder &builder,
                        ModuleLowering &lowering) {
  Value isNull = LLVM::ICmpOp::create(builder, LLVM::ICmpPredicate::eq, word,
                                      builder.makeInt(0));
  Value address =
      LLVM::AddOp::create(builder, word, getAnchor(builder, lowering));
  return LLVM::IntToPtrOp::create(
      builder, builder.getPointerType(),
      LLVM::SelectOp::create(builder, isNull, word, address).getResult());
}

static Values lower(CellLoadOp op, CellLoadOp::Adaptor adaptor,
                    CodeBuilder &builder, ModuleLowering &lowering) {
  Value cell = adaptor.getCell();
  Value address =
      builder.offset(cell, cellHeaderBytes + op.getIndex() * wordBytes);
  if (op.getNullable())
    address = LLVM::SelectOp::create(
        builder, builder.isNull(cell),
        lowering.getConstantData(builder, op.getLoc(),
                                 builder.getI64TensorAttr({0})),
        address);
  if (isa<SiteType>(op.getType()))
    return {decodeSite(builder.load(builder.getI64Type(), address, cellRegion),
                       builder, lowering)};
  return {builder.load(lowering.getTypeConverter().convertType(op.getType()),
                       address, cellRegion)};
}

static Values lower(CellStoreOp op, CellStoreOp::Adaptor adaptor,
                    CodeBuilder &builder, ModuleLowering &lowering) {
  builder.store(isa<SiteType>(op.getValue().getType())
                    ? encodeSite(adaptor.getValue(), builder, lowering)
                    : adaptor.getValue(),
                builder.offset(adaptor.getCell(),
                               cellHeaderBytes + op.getIndex() * wordBytes),
                cellRegion);
  return {};
}

namespace {
struct CellOwnLowering : RuntimeOpLowering<CellOwnOp> {
  using RuntimeOpLowering::RuntimeOpLowering;

  LogicalResult
  matchAndRewrite(CellOwnOp op, OpAdaptor adaptor,
                  ConversionPatternRewriter &rewriter) const override {
    CodeBuilder builder(op.getLoc(), rewriter);
    Value cell = adaptor.getCell();
    replaceWithPaths(
        op, rewriter, builder,
        [&](Block *rare) -> Values {
          expectUnique(cell, adaptor.getProven(), /*mayBeNull=*/false, rare,
                       builder, lowering);
          return {cell};
        },
        [&]() -> Values {
          return {lowering.call(builder, op.getLoc(),
                                LAMFORK_RUNTIME(lamfork_cell_own),
                                builder.getFiber(), cell)};
        });
    return success();
  }
};
} // namespace

void lamfork::populateCellPatterns(ModuleLowering &lowering,
                                   RewritePatternSet &patterns) {
  patterns.add<LowerWith<AbsentOp, lowerZero<AbsentOp>>,
               LowerWith<NullOp, lowerZero<NullOp>>, LowerWith<IsNullOp, lower>,
               LowerWith<IsUniqueOp, lower>, LowerWith<RetainOp, lower>,
               LowerWith<ReleaseOp, lower>, LowerWith<CellFreeOp, lower>,
               LowerWith<CellTagOp, lower>, LowerWith<CellLoadOp, lower>,
               LowerWith<CellStoreOp, lower>, CellOwnLowering>(lowering);
}
