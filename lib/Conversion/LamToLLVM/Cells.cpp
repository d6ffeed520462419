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
  return {lowering.callFastPath(builder, op.getLoc(), "lamfork_is_unique",
                                op.getType(), adaptor.getObject())};
}

static Values lower(RetainOp op, RetainOp::Adaptor adaptor,
                    CodeBuilder &builder, ModuleLowering &lowering) {
  lowering.callFastPath(builder, op.getLoc(), "lamfork_retain", {},
                        adaptor.getObject());
  return {};
}

static Values lower(ReleaseOp op, ReleaseOp::Adaptor adaptor,
                    CodeBuilder &builder, ModuleLowering &lowering) {
  lowering.callFastPath(builder, op.getLoc(), "lamfork_release", {},
                        {builder.getFiber(), adaptor.getObject()});
  return {};
}

static Values lower(CellFreeOp op, CellFreeOp::Adaptor adaptor,
                    CodeBuilder &builder, ModuleLowering &lowering) {
  lowering.callFastPath(builder, op.getLoc(), "lamfork_cell_free", {},
                        {builder.getFiber(), adaptor.getCell(),
                         builder.makeInt(op.getShape().size())});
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
  return {builder.load(lowering.getTypeConverter().convertType(op.getType()),
                       address, cellRegion)};
}

static Values lower(CellStoreOp op, CellStoreOp::Adaptor adaptor,
                    CodeBuilder &builder, ModuleLowering &) {
  builder.store(adaptor.getValue(),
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
          return lowering
              .callRuntime(builder, op.getLoc(), "lamfork_cell_own",
                           cell.getType(), {builder.getFiber(), cell})
              .getResults();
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
