// Generates the bodies of the prelude's choreographies for groups.

#include "ChoreoGenerator.h"
#include "lamfork/Dialect/Lam/IR/LamOps.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"

using namespace mlir;
using namespace lamfork;
using namespace lamfork::mlirgen;

/// `chor.shift` gives a value and whether there is one, which make an `Option`.
Value ChoreoGenerator::emitShift(const sema::CollectiveChoreo *expr,
                                 ValueRange operands) {
  Location loc = locate(expr);
  auto type = cast<chor::AtType>(types.convert(expr->type));
  auto shift = chor::ShiftOp::create(
      builder, loc, operands[0].getType(),
      chor::AtType::get(builder.getI1Type(), type.getHolders(), /*each=*/true),
      operands[0], operands[1]);

  const auto *option = cast<sema::NominalType>(sema::stripHolders(expr->type));
  auto makeVariant = [&](StringRef name, ValueRange payload) -> Value {
    return lam::VariantMakeOp::create(builder, loc, type.getLocalType(),
                                      option->decl->getVariant(name)->index,
                                      payload);
  };
  return derive(
      chor::withSpelling(loc, "if {1} { Some({0}) } else { None }"), type,
      shift.getResults(), [&](ValueRange inputs) {
        Block *entry = builder.getInsertionBlock();
        Block *found =
            builder.createBlock(entry->getParent(), entry->getParent()->end());
        chor::ResultOp::create(builder, loc, makeVariant("Some", inputs[0]));
        Block *missing =
            builder.createBlock(entry->getParent(), entry->getParent()->end());
        auto atEntry = OpBuilder::atBlockEnd(entry);
        cf::CondBranchOp::create(atEntry, loc, inputs[1], found, missing);
        return makeVariant("None", {});
      });
}

Value ChoreoGenerator::emitCollective(const sema::CollectiveChoreo *expr) {
  using Operation = sema::CollectiveChoreo::Operation;
  Location loc = locate(expr);
  Type type = types.convert(expr->type);
  Values operands = read(expr->operands);
  switch (expr->operation) {
  case Operation::Ranks:
    return chor::RanksOp::create(builder, loc, type);
  case Operation::Gather:
    return chor::GatherOp::create(builder, loc, type, operands[0]);
  case Operation::Scatter:
    return chor::ScatterOp::create(builder, loc, type, operands[0]);
  case Operation::Exchange:
    return chor::ExchangeOp::create(builder, loc, type, operands[0]);
  case Operation::Shift:
    return emitShift(expr, operands);
  case Operation::Rotate:
    return chor::RotateOp::create(builder, loc, type, operands[0], operands[1]);
  case Operation::AllReduce:
    return chor::AllReduceOp::create(builder, loc, type, operands[0],
                                     operands[1]);
  case Operation::SetAt:
    return chor::SetAtOp::create(builder, loc, type, operands[0], operands[1]);
  }
  llvm_unreachable("not a collective operation");
}
