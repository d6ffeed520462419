// Generates `while` and `for` as `chor.while`.

#include "ChoreoGenerator.h"
#include "Numbers.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "mlir/Dialect/Arith/IR/Arith.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::mlirgen;

/// A `notify` becomes a branch that tells the set, after which that set holds
/// the condition too.
Value ChoreoGenerator::shareCondition(const sema::BranchChoreo *loop,
                                      Value condition) {
  if (!loop->notifier || loop->notified.isEmpty())
    return condition;
  Location loc = module.getLocation(loop->keywordRange);
  auto type = chor::AtType::get(builder.getI1Type(),
                                chor::getOwners(condition.getType())
                                    .unite(types.convert(loop->notified)));
  auto branch = chor::IfOp::create(builder, loc, type, condition);
  for (unsigned arm : {0, 1}) {
    OpBuilder::InsertionGuard guard(builder);
    builder.createBlock(&branch->getRegion(arm));
    emitNotify(loop, arm);
    chor::YieldOp::create(
        builder, loc,
        derive(chor::withSpelling(loc, arm == 0 ? "true" : "false"), type, {},
               [&](ValueRange) {
                 return arith::ConstantIntOp::create(builder, loc, arm == 0, 1);
               }));
  }
  return branch.getResult(0);
}

/// The loop's state is `counters` and then the variables that it assigns. Both
/// callbacks get the counters, and `emitRound` gives their next values.
void ChoreoGenerator::emitLoop(const sema::BranchChoreo *loop,
                               ValueRange counters,
                               function_ref<Value(ValueRange)> emitCondition,
                               function_ref<Values(ValueRange)> emitRound) {
  Location loc = locateKeyword(loop);
  Values state(counters);
  llvm::append_range(state, read(loop->assigned));
  SmallVector<Location> locs(counters.size(), loc);
  for (const sema::Variable *variable : loop->assigned)
    locs.push_back(module.getLocation(variable));
  auto op = chor::WhileOp::create(builder, loc, TypeRange(state), state);

  auto emitRegion = [&](Region &region, function_ref<Values(ValueRange)> fill) {
    OpBuilder::InsertionGuard guard(builder);
    Block *block = builder.createBlock(&region, {}, op.getResultTypes(), locs);
    assign(loop->assigned, block->getArguments().drop_front(counters.size()));
    Values results = fill(block->getArguments().take_front(counters.size()));
    llvm::append_range(results, read(loop->assigned));
    chor::YieldOp::create(builder, locateEnd(loop), results);
  };
  emitRegion(op.getBefore(), [&](ValueRange current) {
    Values results{shareCondition(loop, emitCondition(current))};
    llvm::append_range(results, current);
    return results;
  });
  emitRegion(op.getAfter(), emitRound);
  assign(loop->assigned, op.getResults().drop_front(counters.size()));
}

void ChoreoGenerator::emitWhile(const sema::WhileChoreo *expr) {
  emitLoop(
      expr, {}, [&](ValueRange) { return emit(expr->condition); },
      [&](ValueRange) {
        emit(expr->body);
        return Values();
      });
}

void ChoreoGenerator::emitFor(const sema::ForChoreo *expr) {
  Location loc = module.getLocation(expr->keywordRange);
  Value source = emit(expr->source);
  Value limit = expr->limit ? emit(expr->limit) : nullptr;
  auto located = [&](Type type) {
    return chor::AtType::get(type, types.convert(expr->holders));
  };
  chor::AtType counter = located(
      expr->limit ? module.convertType(sema::stripHolders(expr->limit->type))
                  : builder.getI64Type());

  Value start = source;
  if (!expr->limit) {
    start = derive(chor::withSpelling(loc, "0"), counter, {}, [&](ValueRange) {
      return arith::ConstantIntOp::create(builder, loc, 0, 64);
    });
    limit = derive(chor::withSpelling(loc, "len({0})"), counter, source,
                   [&](ValueRange inputs) {
                     return lam::ArrayLengthOp::create(builder, loc, inputs[0]);
                   });
  }
  auto emitCondition = [&](ValueRange index) {
    return derive(chor::withSpelling(loc, "{0} < {1}"),
                  located(builder.getI1Type()), {index[0], limit},
                  [&](ValueRange inputs) {
                    return createComparison(builder, loc, BinaryOp::Less,
                                            inputs[0], inputs[1]);
                  });
  };
  auto emitRound = [&](ValueRange index) {
    Value element = index[0];
    if (!expr->limit) {
      Type array = cast<chor::AtType>(source.getType()).getLocalType();
      element = derive(chor::withSpelling(loc, "{0}[{1}]"),
                       located(lam::getSequenceElementType(array)),
                       {source, index[0]}, [&](ValueRange inputs) {
                         return lam::ArrayGetOp::create(builder, loc, inputs[0],
                                                        inputs[1],
                                                        /*unchecked=*/true);
                       });
    }
    bindPattern(expr->pattern, element);
    emit(expr->body);
    return Values{derive(chor::withSpelling(loc, "{0} + 1"), counter, index,
                         [&](ValueRange inputs) {
                           return createIncrement(builder, loc, inputs[0]);
                         })};
  };
  emitLoop(expr, start, emitCondition, emitRound);
}
