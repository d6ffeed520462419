// Emits blocks, branches, loops and jumps as a control-flow graph. A variable
// that a construct assigns becomes an argument of the blocks where its paths
// meet, so the result is in SSA form at once.

#include "LocalGenerator.h"
#include "Numbers.h"

#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "lamfork/Sema/Walk.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/IR/PatternMatch.h"
#include "mlir/Transforms/RegionUtils.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::mlirgen;

void LocalGenerator::emitBody(const sema::Expr *body, Terminator terminate) {
  OpBuilder::InsertionGuard guard(builder);
  llvm::SaveAndRestore nearestFunction(emitReturn, terminate);
  Region &region = *builder.getBlock()->getParent();
  sema::findMapMoves(body, mapMoves);
  Value result = emit(body);
  terminate(locate(body), result);
  IRRewriter rewriter(builder.getContext());
  if (!region.hasOneBlock())
    (void)eraseUnreachableBlocks(rewriter, region);
}

//===----------------------------------------------------------------------===//
// Blocks and joins
//===----------------------------------------------------------------------===//

ArrayRef<const sema::Variable *>
LocalGenerator::getAssigned(const sema::Expr *expr) {
  if (auto known = assigned.find(expr); known != assigned.end())
    return known->second;
  llvm::SetVector<const sema::Variable *, std::vector<const sema::Variable *>>
      variables;
  if (const auto *assign = dyn_cast<sema::AssignExpr>(expr))
    variables.insert(sema::PlacePath(assign->place).root);
  else if (mapMoves.reads.contains(expr))
    variables.insert(sema::PlacePath(expr).root);
  sema::forEachOperand(expr, [&](const sema::Expr *operand) {
    variables.insert_range(getAssigned(operand));
  });
  return assigned[expr] = variables.takeVector();
}

/// The block joins the region when it is entered, so blocks are in source
/// order.
Block *LocalGenerator::makeBlock() { return new Block(); }

void LocalGenerator::enter(Block *block) {
  builder.getBlock()->getParent()->push_back(block);
  builder.setInsertionPointToEnd(block);
}

LocalGenerator::Join LocalGenerator::makeJoin(const sema::Expr *construct,
                                              TypeRange yields) {
  Join join{makeBlock(), {}};
  for (Type type : yields)
    join.block->addArgument(type, locate(construct));
  for (const sema::Variable *variable : getAssigned(construct)) {
    if (Value value = values.lookup(variable)) {
      join.variables.push_back(variable);
      join.block->addArgument(value.getType(), module.getLocation(variable));
    }
  }
  return join;
}

void LocalGenerator::jump(Location loc, const Join &join, ValueRange yields) {
  SmallVector<Value> operands(yields);
  operands.append(save(join));
  cf::BranchOp::create(builder, loc, join.block, operands);
}

/// Returns what the paths yield.
ValueRange LocalGenerator::enter(const Join &join) {
  enter(join.block);
  ValueRange arguments = join.block->getArguments();
  restore(join, arguments.take_back(join.variables.size()));
  return arguments.drop_back(join.variables.size());
}

SmallVector<Value> LocalGenerator::save(const Join &join) {
  SmallVector<Value> saved;
  for (const sema::Variable *variable : join.variables)
    saved.push_back(lookup(variable));
  return saved;
}

void LocalGenerator::restore(const Join &join, ValueRange saved) {
  for (auto [variable, value] : llvm::zip_equal(join.variables, saved))
    bind(variable, value);
}

void LocalGenerator::continueIf(Value condition, Block *otherwise) {
  Block *next = makeBlock();
  cf::CondBranchOp::create(builder, condition.getLoc(), condition, next,
                           otherwise);
  enter(next);
}

/// The join of the arms of a branch, which carries no unit.
LocalGenerator::Join
LocalGenerator::makeResultJoin(const sema::Expr *construct) {
  if (construct->type->isUnit())
    return makeJoin(construct, {});
  return makeJoin(construct, typeOf(construct));
}

/// Leaves the variables as they were before the arm, for the next one.
void LocalGenerator::emitArm(const sema::Expr *arm, const Join &join,
                             Location loc) {
  SmallVector<Value> before = save(join);
  Value result = arm ? emitLazily(arm) : Value();
  bool yields = join.block->getNumArguments() > join.variables.size();
  jump(loc, join, yields ? ValueRange(result) : ValueRange());
  restore(join, before);
}

Value LocalGenerator::enterResult(const Join &join) {
  ValueRange yields = enter(join);
  return yields.empty() ? Value() : yields.front();
}

//===----------------------------------------------------------------------===//
// Expressions
//===----------------------------------------------------------------------===//

Value LocalGenerator::emitBlock(const sema::BlockExpr *expr) {
  for (const sema::Expr *statement : expr->statements)
    emitLazily(statement);
  return expr->result ? emitLazily(expr->result) : Value();
}

Value LocalGenerator::emitIf(const sema::IfExpr *expr) {
  Join join = makeResultJoin(expr);
  Block *otherwise = makeBlock();
  continueIf(emit(expr->condition), otherwise);
  emitArm(expr->thenBranch, join, locate(expr));
  enter(otherwise);
  emitArm(expr->elseBranch, join, locate(expr));
  return enterResult(join);
}

Value LocalGenerator::emitShortCircuit(const sema::BinaryExpr *expr) {
  Location loc = module.getLocation(expr->operatorRange);
  Join join = makeResultJoin(expr);
  Value left = emit(expr->left);
  Block *decided = makeBlock(), *undecided = makeBlock();
  bool isOr = expr->op == BinaryOp::Or;
  cf::CondBranchOp::create(builder, loc, left, isOr ? decided : undecided,
                           isOr ? undecided : decided);
  enter(undecided);
  emitArm(expr->right, join, loc);
  enter(decided);
  Value known =
      arith::ConstantOp::create(builder, loc, builder.getBoolAttr(isOr));
  jump(loc, join, known);
  return enterResult(join);
}

void LocalGenerator::emitLoopBody(const sema::Expr *body, Loop targets) {
  llvm::SaveAndRestore nearestLoop(loop, targets);
  emitArm(body, *targets.next, locate(body));
}

void LocalGenerator::emitWhile(const sema::WhileExpr *expr) {
  Location loc = locate(expr);
  Join head = makeJoin(expr, {}), exit = makeJoin(expr, {});
  jump(loc, head, {});
  enter(head);
  Block *done = makeBlock();
  continueIf(emit(expr->condition), done);
  emitLoopBody(expr->body, {&head, &exit});
  enter(done);
  jump(loc, exit, {});
  enter(exit);
}

void LocalGenerator::emitFor(const sema::ForExpr *expr) {
  Location loc = locate(expr);
  Value source = emit(expr->source);
  Value start = expr->limit ? source : emitInt(loc, 0);
  Value end = expr->limit ? emit(expr->limit)
                          : lam::ArrayLengthOp::create(builder, loc, source);

  Join head = makeJoin(expr->body, start.getType());
  Join next = makeJoin(expr->body, {}), exit = makeJoin(expr->body, {});
  jump(loc, head, start);
  Value index = enter(head).front();
  SmallVector<Value> atHead = save(head);
  Block *done = makeBlock();
  continueIf(createComparison(builder, loc, BinaryOp::Less, index, end), done);
  bindPattern(expr->pattern,
              expr->limit ? index
                          : lam::ArrayGetOp::create(builder, loc, source, index,
                                                    /*unchecked=*/true));
  emitLoopBody(expr->body, {&next, &exit});

  enter(next);
  jump(loc, head, createIncrement(builder, loc, index));

  enter(done);
  restore(head, atHead);
  jump(loc, exit, {});
  enter(exit);
}

/// What follows a jump goes into a block that nothing reaches.
Value LocalGenerator::emitJump(const sema::Expr *expr) {
  Location loc = locate(expr);
  if (const auto *leave = dyn_cast<sema::ReturnExpr>(expr))
    emitReturn(loc, leave->value ? emit(leave->value) : emitUnit(loc));
  else
    jump(loc, isa<sema::BreakExpr>(expr) ? *loop.exit : *loop.next, {});
  enter(makeBlock());
  return lam::AbsentOp::create(builder, loc, typeOf(expr));
}
