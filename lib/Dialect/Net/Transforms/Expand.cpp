// Rewrites the structured `net` ops in terms of the few that the runtime has.

#include "Collectives.h"
#include "lamfork/Dialect/Net/IR/NetOps.h"
#include "lamfork/Dialect/Net/Transforms/Passes.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlow.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/Transforms/WalkPatternRewriteDriver.h"

namespace lamfork::net {
#define GEN_PASS_DEF_EXPAND
#include "lamfork/Dialect/Net/Transforms/Passes.h.inc"
} // namespace lamfork::net

using namespace mlir;
using namespace lamfork;
using namespace lamfork::net;

/// With more names than this that might coincide, a set is cheaper than
/// comparing each pair.
constexpr size_t maxComparedRecipients = 4;

static Value compareNames(OpBuilder &builder, Location loc,
                          arith::CmpIPredicate predicate, Value lhs,
                          Value rhs) {
  Value lhsWord = builder.createOrFold<lam::LocToIntOp>(loc, lhs);
  Value rhsWord = builder.createOrFold<lam::LocToIntOp>(loc, rhs);
  return builder.createOrFold<arith::CmpIOp>(loc, predicate, lhsWord, rhsWord);
}

static void sendToSet(OpBuilder &builder, Location loc, Value value,
                      ValueRange recipients) {
  Value set = builder.createOrFold<lam::LocSetOp>(loc, recipients);
  Value zero = arith::ConstantIntOp::create(builder, loc, 0, 64);
  Value one = arith::ConstantIntOp::create(builder, loc, 1, 64);
  Value size = lam::ArrayLengthOp::create(builder, loc, set);
  scf::ForOp::create(builder, loc, zero, size, one, ValueRange(),
                     [&](OpBuilder &body, Location, Value index, ValueRange) {
                       Value member = lam::ArrayGetOp::create(
                           body, loc, set, index, /*inBounds=*/true);
                       SendOp::create(body, loc, value, member);
                       scf::YieldOp::create(body, loc);
                     });
}

/// Two recipients may be one location, which must get the value only once.
static void sendToEach(OpBuilder &builder, Location loc, Value value,
                       ValueRange recipients) {
  SetVector<Value> variable;
  llvm::SmallDenseSet<int64_t> declared;
  SmallVector<Value> earlier;
  for (Value recipient : recipients) {
    auto constant = recipient.getDefiningOp<lam::LocConstantOp>();
    if (!constant)
      variable.insert(recipient);
    else if (declared.insert(constant.getIndex()).second)
      earlier.push_back(recipient);
  }
  if (variable.size() > maxComparedRecipients ||
      llvm::any_of(recipients.getTypes(), llvm::IsaPred<lam::LocSetType>))
    return sendToSet(builder, loc, value, recipients);

  for (Value recipient : earlier)
    SendOp::create(builder, loc, value, recipient);
  for (Value recipient : variable) {
    Value isNew;
    for (Value other : earlier) {
      Value differs = compareNames(builder, loc, arith::CmpIPredicate::ne,
                                   recipient, other);
      isNew =
          isNew ? arith::AndIOp::create(builder, loc, isNew, differs) : differs;
    }
    OpBuilder::InsertionGuard guard(builder);
    if (isNew)
      builder.setInsertionPointToStart(
          scf::IfOp::create(builder, loc, isNew).thenBlock());
    SendOp::create(builder, loc, value, recipient);
    earlier.push_back(recipient);
  }
}

static LogicalResult expandSend(SendOp op, PatternRewriter &rewriter) {
  if (op.getRecipients().size() == 1 &&
      isa<lam::LocType>(op.getRecipients().front().getType()))
    return failure();
  sendToEach(rewriter, op.getLoc(), op.getValue(), op.getRecipients());
  rewriter.eraseOp(op);
  return success();
}

static LogicalResult expandAmI(AmIOp op, PatternRewriter &rewriter) {
  Value self = SelfOp::create(rewriter, op.getLoc());
  if (isa<lam::LocSetType>(op.getWho().getType()))
    rewriter.replaceOpWithNewOp<lam::LocSetContainsOp>(op, op.getWho(), self);
  else
    rewriter.replaceOp(op, compareNames(rewriter, op.getLoc(),
                                        arith::CmpIPredicate::eq, op.getWho(),
                                        self));
  return success();
}

/// A closure that runs the region of a fork. `more` are the region's arguments
/// after the thread's name.
static Value makeTask(Operation *fork, ValueRange more,
                      PatternRewriter &rewriter) {
  OpBuilder::InsertionGuard guard(rewriter);
  Location loc = fork->getLoc();
  auto task =
      lam::LambdaOp::create(rewriter, loc, getTaskType(fork->getContext()));
  Block *body = &task.getBody().front();
  rewriter.setInsertionPointToEnd(body);
  SmallVector<Value> arguments{SelfOp::create(rewriter, loc)};
  llvm::append_range(arguments, more);
  rewriter.mergeBlocks(&fork->getRegion(0).front(), body, arguments);

  Operation *exit = &body->back();
  rewriter.setInsertionPoint(exit);
  Value unit = lam::TupleMakeOp::create(rewriter, exit->getLoc());
  rewriter.replaceOpWithNewOp<lam::ReturnOp>(exit, unit);
  return task;
}

static LogicalResult expandFork(ForkOp op, PatternRewriter &rewriter) {
  rewriter.replaceOpWithNewOp<SpawnOp>(op, makeTask(op, {}, rewriter),
                                       op.getPinned(), op.getPooled());
  return success();
}

/// The names come first, so that every member can start with the whole set.
static LogicalResult expandForkGroup(ForkGroupOp op,
                                     PatternRewriter &rewriter) {
  Location loc = op.getLoc();
  Value zero = arith::ConstantIntOp::create(rewriter, loc, 0, 64);
  Value count = arith::MaxSIOp::create(rewriter, loc, op.getCount(), zero);
  Value names = lam::ArrayAllocateOp::create(
      rewriter, loc, lam::getLocArrayType(op.getContext()), count);
  Value mayMove =
      arith::ConstantIntOp::create(rewriter, loc, !op.getPinned(), 1);
  lam::RuntimeCallOp::create(rewriter, loc, rewriter.getTupleType({}),
                             "lamfork_reserve_group", {names, mayMove},
                             /*fallible=*/true);
  Value members = lam::LocSetOp::create(rewriter, loc, names);
  SpawnGroupOp::create(rewriter, loc, makeTask(op, members, rewriter), names);
  rewriter.replaceOp(op, members);
  return success();
}

/// Moves `from` into a region of an `scf` op.
static void moveRegion(PatternRewriter &rewriter, Region &from, Region &to) {
  OpBuilder::InsertionGuard guard(rewriter);
  rewriter.inlineRegionBefore(from, to, to.end());
  for (Block &block : to) {
    if (auto yield = dyn_cast<YieldOp>(block.back())) {
      rewriter.setInsertionPoint(yield);
      rewriter.replaceOpWithNewOp<scf::YieldOp>(yield, yield.getValues());
    }
  }
}

static LogicalResult expandCompute(ComputeOp op, PatternRewriter &rewriter) {
  Block &entry = op.getRegion().front();
  if (op.getRegion().hasOneBlock() && isa<YieldOp>(entry.back())) {
    Operation *yield = &entry.back();
    rewriter.inlineBlockBefore(&entry, op, op.getInputs());
    rewriter.replaceOp(op, yield->getOperands());
    rewriter.eraseOp(yield);
    return success();
  }
  rewriter.replaceAllUsesWith(entry.getArguments(), op.getInputs());
  entry.eraseArguments(0, entry.getNumArguments());
  auto inlined =
      scf::ExecuteRegionOp::create(rewriter, op.getLoc(), op.getType());
  moveRegion(rewriter, op.getRegion(), inlined.getRegion());
  rewriter.replaceOp(op, inlined);
  return success();
}

namespace {

/// Numbers the labels of a module as they are met.
class LabelNumbers {
public:
  int64_t of(Attribute label) {
    return numbers.try_emplace(label, numbers.size()).first->second;
  }

private:
  DenseMap<Attribute, int64_t> numbers;
};

template <typename Op>
struct LabelPattern : OpRewritePattern<Op> {
  LabelPattern(MLIRContext *context, LabelNumbers &labels)
      : OpRewritePattern<Op>(context), labels(labels) {}

  LabelNumbers &labels;
};

struct ExpandChoose : LabelPattern<ChooseOp> {
  using LabelPattern::LabelPattern;

  LogicalResult matchAndRewrite(ChooseOp op,
                                PatternRewriter &rewriter) const override {
    Value label = arith::ConstantIntOp::create(
        rewriter, op.getLoc(), labels.of(op.getLabelAttr()), 64);
    sendToEach(rewriter, op.getLoc(), label, op.getRecipients());
    rewriter.eraseOp(op);
    return success();
  }
};

struct ExpandAllow : LabelPattern<AllowOp> {
  using LabelPattern::LabelPattern;

  LogicalResult matchAndRewrite(AllowOp op,
                                PatternRewriter &rewriter) const override {
    Location loc = op.getLoc();
    Value label =
        RecvOp::create(rewriter, loc, rewriter.getI64Type(), op.getSender());
    Value index = arith::IndexCastOp::create(rewriter, loc,
                                             rewriter.getIndexType(), label);
    SmallVector<int64_t> cases =
        llvm::map_to_vector(op.getLabels().getValue().drop_back(),
                            [&](Attribute each) { return labels.of(each); });
    auto branch = scf::IndexSwitchOp::create(rewriter, loc, op.getResultTypes(),
                                             index, cases, cases.size());
    for (auto [arm, region] :
         llvm::zip_first(op.getArms().drop_back(), branch.getCaseRegions()))
      moveRegion(rewriter, arm, region);
    moveRegion(rewriter, op.getArms().back(), branch.getDefaultRegion());
    rewriter.replaceOp(op, branch);
    return success();
  }
};

struct ExpandPass : net::impl::ExpandBase<ExpandPass> {
  void runOnOperation() override {
    if (failed(expandCollectives(getOperation())))
      return signalPassFailure();
    LabelNumbers labels;
    RewritePatternSet patterns(&getContext());
    patterns.add(expandSend)
        .add(expandAmI)
        .add(expandFork)
        .add(expandForkGroup)
        .add(expandCompute);
    patterns.add<ExpandChoose, ExpandAllow>(&getContext(), labels);
    walkAndApplyPatterns(getOperation(), std::move(patterns));
  }
};

} // namespace
