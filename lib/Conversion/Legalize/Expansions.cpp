// Expands the upstream ops that have no exact counterpart in LLVM.

#include "Patterns.h"
#include "lamfork/Dialect/Lam/IR/LamMemoryOps.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/Arith/Transforms/Passes.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/Dialect/Math/IR/Math.h"
#include "mlir/Dialect/UB/IR/UBOps.h"
#include "llvm/ADT/FloatingPointMode.h"

using namespace mlir;
using namespace lamfork;
using arith::CmpIPredicate;

/// Other regions may have to remain one block.
static bool canSplitBlock(Operation *op) {
  return isa<func::FuncOp>(op->getParentOp());
}

static Value makeConstant(ImplicitLocOpBuilder &builder, Type type, int value) {
  return arith::ConstantOp::create(
      builder, isa<FloatType>(type)
                   ? TypedAttr(builder.getFloatAttr(type, value))
                   : builder.getIntegerAttr(type, value));
}

static LogicalResult expandSincos(math::SincosOp op,
                                  PatternRewriter &rewriter) {
  Value sine = math::SinOp::create(rewriter, op.getLoc(), op.getOperand());
  Value cosine = math::CosOp::create(rewriter, op.getLoc(), op.getOperand());
  rewriter.replaceOp(op, {sine, cosine});
  return success();
}

static LogicalResult expandClamp(math::ClampFOp op, PatternRewriter &rewriter) {
  Value capped = arith::MinimumFOp::create(rewriter, op.getLoc(), op.getValue(),
                                           op.getMax());
  rewriter.replaceOpWithNewOp<arith::MaximumFOp>(op, capped, op.getMin());
  return success();
}

template <typename Op, llvm::FPClassTest Classes>
static LogicalResult expandClassTest(Op op, PatternRewriter &rewriter) {
  rewriter.replaceOpWithNewOp<LLVM::IsFPClass>(op, op.getType(),
                                               op.getOperand(), Classes);
  return success();
}

/// Of two zeros, LLVM's `maxnum` and `minnum` may give either.
template <typename Op, typename OrderedOp>
static LogicalResult expandExtremum(Op op, PatternRewriter &rewriter) {
  ImplicitLocOpBuilder builder(op.getLoc(), rewriter);
  auto unlessNan = [&](Value value, Value other) -> Value {
    Value isNan =
        arith::CmpFOp::create(builder, arith::CmpFPredicate::UNO, value, value);
    return arith::SelectOp::create(builder, isNan, other, value);
  };
  Value left = unlessNan(op.getLhs(), op.getRhs());
  Value right = unlessNan(op.getRhs(), op.getLhs());
  rewriter.replaceOpWithNewOp<OrderedOp>(op, left, right);
  return success();
}

/// Returns 1 / `power`, where that is a power of `base`. Between integers it
/// rounds toward zero.
static Value invertPower(ImplicitLocOpBuilder &builder, Value base,
                         Value power) {
  Type type = base.getType();
  Value one = makeConstant(builder, type, 1);
  if (isa<FloatType>(type))
    return arith::DivFOp::create(builder, one, power);
  Value isUnit = arith::CmpIOp::create(
      builder, CmpIPredicate::eq, math::AbsIOp::create(builder, base), one);
  return arith::SelectOp::create(builder, isUnit, power,
                                 makeConstant(builder, type, 0));
}

/// Squares and multiplies, in one order. LLVM's `powi` may choose any.
template <typename Op, typename MultiplyOp>
static LogicalResult expandPower(Op op, PatternRewriter &rewriter) {
  Type type = op.getType();
  Type countType = op.getRhs().getType();
  if (!canSplitBlock(op) || !isa<IntegerType>(countType))
    return failure();
  ImplicitLocOpBuilder builder(op.getLoc(), rewriter);
  Value zero = makeConstant(builder, countType, 0);
  SmallVector<Value> initial = {makeConstant(builder, type, 1), op.getLhs(),
                                math::AbsIOp::create(builder, op.getRhs())};
  Block *before = op->getBlock();
  Block *after = rewriter.splitBlock(before, op->getIterator());
  Block *loop = builder.createBlock(after, {type, type, countType},
                                    SmallVector<Location>(3, op.getLoc()));

  Value factor = loop->getArgument(1);
  Value isOdd = arith::CmpIOp::create(
      builder, CmpIPredicate::ne, zero,
      arith::AndIOp::create(builder, loop->getArgument(2),
                            makeConstant(builder, countType, 1)));
  Value power = arith::SelectOp::create(
      builder, isOdd, MultiplyOp::create(builder, loop->getArgument(0), factor),
      loop->getArgument(0));
  Value square = MultiplyOp::create(builder, factor, factor);
  Value rest = arith::ShRUIOp::create(builder, loop->getArgument(2),
                                      makeConstant(builder, countType, 1));
  cf::CondBranchOp::create(
      builder, arith::CmpIOp::create(builder, CmpIPredicate::ne, rest, zero),
      loop, ValueRange{power, square, rest}, after, ValueRange());
  builder.setInsertionPointToEnd(before);
  cf::BranchOp::create(builder, loop, initial);

  builder.setInsertionPoint(op);
  Value isNegative =
      arith::CmpIOp::create(builder, CmpIPredicate::slt, op.getRhs(), zero);
  Value inverse = invertPower(builder, op.getLhs(), power);
  rewriter.replaceOp(
      op, arith::SelectOp::create(builder, isNegative, inverse, power));
  return success();
}

namespace {
class AssertPattern : public OpRewritePattern<cf::AssertOp> {
public:
  AssertPattern(MLIRContext *context, SymbolTable &symbols)
      : OpRewritePattern(context), symbols(symbols) {}

  LogicalResult matchAndRewrite(cf::AssertOp op,
                                PatternRewriter &rewriter) const override {
    if (!canSplitBlock(op))
      return failure();
    Location loc = op.getLoc();
    size_t length = op.getMsg().size();
    OpBuilder detached(getContext());
    auto message = LLVM::GlobalOp::create(
        detached, loc, LLVM::LLVMArrayType::get(rewriter.getI8Type(), length),
        /*isConstant=*/true, LLVM::Linkage::Private, "assertion.message",
        op.getMsgAttr());
    symbols.insert(message);

    Block *before = op->getBlock();
    Block *after = rewriter.splitBlock(before, op->getIterator());
    Block *failing = rewriter.createBlock(after);
    SmallVector<Value> args = {
        lam::SiteOp::create(rewriter, loc, loc),
        LLVM::AddressOfOp::create(rewriter, loc, message),
        arith::ConstantIntOp::create(rewriter, loc, length, /*width=*/64)};
    lam::CCallOp::create(rewriter, loc, Type(), TypeRange(), "lamfork_fail",
                         args);
    ub::UnreachableOp::create(rewriter, loc);
    rewriter.setInsertionPointToEnd(before);
    cf::CondBranchOp::create(rewriter, loc, op.getArg(), after, failing);
    rewriter.eraseOp(op);
    return success();
  }

private:
  SymbolTable &symbols;
};
} // namespace

void lamfork::populateExpansionPatterns(SymbolTable &symbols,
                                        RewritePatternSet &patterns,
                                        ConversionTarget &target) {
  auto add = [&]<typename Op>(LogicalResult (*expand)(Op, PatternRewriter &)) {
    patterns.add(expand);
    target.addIllegalOp<Op>();
  };
  add(expandSincos);
  add(expandClamp);
  add(expandClassTest<math::IsInfOp, llvm::fcInf>);
  add(expandClassTest<math::IsNormalOp, llvm::fcNormal>);
  add(expandExtremum<arith::MaxNumFOp, arith::MaximumFOp>);
  add(expandExtremum<arith::MinNumFOp, arith::MinimumFOp>);
  add(expandPower<math::FPowIOp, arith::MulFOp>);
  add(expandPower<math::IPowIOp, arith::MulIOp>);

  patterns.add<AssertPattern>(patterns.getContext(), symbols);
  arith::populateCeilFloorDivExpandOpsPatterns(patterns);
  target.addIllegalOp<arith::CeilDivSIOp, arith::CeilDivUIOp,
                      arith::FloorDivSIOp, cf::AssertOp>();
}
