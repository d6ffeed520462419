// Generates blocks and branches. A region passes on the variables that it
// assigns as results after its own value.

#include "ChoreoGenerator.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::mlirgen;

void ChoreoGenerator::assign(const sema::Variable *variable, Value value) {
  values[variable] = value;
  firstWrite.try_emplace(variable, writes.size());
  writes.push_back(variable);

  Operation *op = value.getDefiningOp();
  while (op && op->getNumResults() == 1 && !isa<NameLoc>(op->getLoc())) {
    op->setLoc(
        NameLoc::get(builder.getStringAttr(variable->name), op->getLoc()));
    op = isa<chor::NarrowOp, chor::SendOp>(op)
             ? op->getOperand(0).getDefiningOp()
             : nullptr;
  }
}

void ChoreoGenerator::assign(Variables variables, ValueRange to) {
  for (auto [variable, value] : llvm::zip_equal(variables, to))
    assign(variable, value);
}

ChoreoGenerator::Values ChoreoGenerator::read(Variables variables) {
  return llvm::map_to_vector(variables, [&](const sema::Variable *variable) {
    return values.at(variable);
  });
}

/// Emits the block from the statement at `first` on.
Value ChoreoGenerator::emitBlock(const sema::BlockChoreo *block, size_t first) {
  for (size_t index = first; index < block->statements.size(); ++index) {
    const sema::ChoreoExpr *statement = block->statements[index];
    if (isa<sema::ForkChoreo, sema::LetNameChoreo>(statement))
      return emitBinder(block, index);
    emit(statement);
  }
  Value result = block->result ? emit(block->result) : nullptr;
  return result ? result : emitUnit(locateEnd(block));
}

/// The rest of the block is the region of the op that binds a name.
Value ChoreoGenerator::emitBinder(const sema::BlockChoreo *block,
                                  size_t index) {
  const sema::ChoreoExpr *statement = block->statements[index];
  const auto *fork = dyn_cast<sema::ForkChoreo>(statement);
  const auto *let = dyn_cast<sema::LetNameChoreo>(statement);
  const sema::ChoreoExpr *source = let ? let->value : fork->count;
  Value operand = source ? emit(source) : nullptr;
  const sema::Binder *name = let ? let->name : fork->thread;
  ChoreoTypes::Scope scope(types, name);

  auto body = std::make_unique<Block>();
  SetVector<const sema::Variable *> assigned;
  Values results;
  {
    OpBuilder::InsertionGuard guard(builder);
    builder.setInsertionPointToStart(body.get());
    size_t start = writes.size();
    results.push_back(emitBlock(block, index + 1));
    for (const sema::Variable *written : ArrayRef(writes).drop_front(start))
      if (firstWrite.at(written) < start)
        assigned.insert(written);
    writes.truncate(start);
    llvm::append_range(results, read(assigned.getArrayRef()));
    chor::YieldOp::create(builder, locateEnd(block), results);
  }

  SmallVector<Type> resultTypes{types.convert(block->type)};
  for (const sema::Variable *variable : assigned)
    resultTypes.push_back(types.convert(variable->type));
  Location loc = locate(statement);
  Operation *op =
      let ? chor::BindOp::create(builder, loc, resultTypes, types.getName(name),
                                 operand, types.convert(name->bound))
                .getOperation()
          : chor::ForkOp::create(builder, loc, resultTypes, types.getName(name),
                                 types.getName(fork->parent),
                                 types.convert(fork->told), operand);
  op->getRegion(0).push_back(body.release());
  assign(assigned.getArrayRef(), op->getResults().drop_front());
  return op->getResult(0);
}

void ChoreoGenerator::emitNotify(const sema::BranchChoreo *branch,
                                 unsigned arm) {
  if (branch->notifier && !branch->notified.isEmpty())
    chor::SelectOp::create(builder, module.getLocation(branch->notifyRange),
                           builder.getStringAttr("#" + Twine(arm)),
                           types.getName(branch->notifier),
                           types.convert(branch->notified));
}

/// A null arm does nothing. `args` complete the arguments of `Op::create`.
template <typename Op, typename... Args>
Value ChoreoGenerator::emitBranch(const sema::BranchChoreo *branch,
                                  ArrayRef<const sema::ChoreoExpr *> arms,
                                  function_ref<void(unsigned)> enterArm,
                                  Args... args) {
  Location loc = locateKeyword(branch);
  Values before = read(branch->assigned);
  SmallVector<Type> resultTypes{types.convert(branch->type)};
  for (const sema::Variable *variable : branch->assigned)
    resultTypes.push_back(types.convert(variable->type));
  Op op = Op::create(builder, loc, resultTypes, args...);

  for (auto [number, arm] : llvm::enumerate(arms)) {
    OpBuilder::InsertionGuard guard(builder);
    builder.createBlock(&op->getRegion(number));
    emitNotify(branch, number);
    enterArm(number);
    Location end = arm ? locateEnd(arm) : loc;
    Values results{arm ? emit(arm) : emitUnit(loc)};
    llvm::append_range(results, read(branch->assigned));
    chor::YieldOp::create(builder, end, results);
    for (auto [variable, value] : llvm::zip_equal(branch->assigned, before))
      values[variable] = value;
  }
  assign(branch->assigned, op.getResults().drop_front());
  return op.getResult(0);
}

Value ChoreoGenerator::emitIf(const sema::IfChoreo *expr) {
  return emitBranch<chor::IfOp>(
      expr, {expr->thenBranch, expr->elseBranch}, [](unsigned) {},
      emit(expr->condition));
}

Value ChoreoGenerator::emitArmNumber(const sema::MatchChoreo *expr,
                                     Value scrutinee) {
  Location loc = makeNote(
      chor::SourceNote::Arms,
      llvm::map_to_vector(expr->arms, [&](const sema::MatchChoreo::Arm &arm) {
        return module.getLocation(arm.pattern->range);
      }));
  auto type = chor::AtType::get(builder.getI64Type(),
                                chor::getOwners(scrutinee.getType()));
  auto patterns =
      llvm::map_to_vector(expr->arms, [](const sema::MatchChoreo::Arm &arm) {
        return arm.pattern;
      });
  if (isa<chor::AtType>(scrutinee.getType())) {
    OpBuilder::InsertionGuard guard(builder);
    chor::LocalOp local = startLocal(loc, type, scrutinee);
    local.setDerived(true);
    LocalGenerator(module, builder)
        .emitFirstMatch(patterns, local.getRegion().getArgument(0),
                        [&](Location place, Value number) {
                          chor::ResultOp::create(builder, place, number);
                        });
    return local;
  }

  Value tag = chor::TagOp::create(builder, loc, scrutinee);
  return derive(loc, type, tag, [&](ValueRange inputs) {
    auto constant = [&](int64_t value) -> Value {
      return arith::ConstantIntOp::create(builder, loc, value, 64);
    };
    Value number = constant(patterns.size() - 1);
    for (size_t arm : llvm::reverse(llvm::seq(patterns.size() - 1))) {
      const auto *variant = dyn_cast<sema::ConstructPattern>(patterns[arm]);
      if (!variant) {
        number = constant(arm);
        continue;
      }
      Value matches = arith::CmpIOp::create(
          builder, loc, arith::CmpIPredicate::eq, inputs.front(),
          constant(variant->variant->index));
      number =
          arith::SelectOp::create(builder, loc, matches, constant(arm), number);
    }
    return number;
  });
}

Value ChoreoGenerator::emitMatch(const sema::MatchChoreo *expr) {
  Value scrutinee = emit(expr->scrutinee);
  // An enum with no variants has no values, so this is never reached.
  if (expr->arms.empty())
    return chor::UnreachableOp::create(builder, locate(expr),
                                       types.convert(expr->type));
  auto arms = llvm::map_to_vector(
      expr->arms, [](const sema::MatchChoreo::Arm &arm) { return arm.body; });
  return emitBranch<chor::SwitchOp>(
      expr, arms,
      [&](unsigned arm) { bindPattern(expr->arms[arm].pattern, scrutinee); },
      emitArmNumber(expr, scrutinee), unsigned(arms.size()));
}
