// Verifiers and canonicalisation of constants and of ops that can fail.

#include "lamfork/Dialect/Lam/IR/LamOps.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/IR/Matchers.h"
#include "mlir/IR/PatternMatch.h"

using namespace mlir;
using namespace lamfork::lam;

LogicalResult GlobalOp::verifySymbolUses(SymbolTableCollection &symbols) {
  auto function = symbols.lookupNearestSymbolFrom<func::FuncOp>(
      *this, getInitializerAttr());
  auto expected = FunctionType::get(getContext(), {}, getType());
  if (!function || function.getFunctionType() != expected ||
      !getTypeParams(function).empty())
    return emitOpError("expects an initialiser of type ") << expected;
  return success();
}

LogicalResult GlobalGetOp::verifySymbolUses(SymbolTableCollection &symbols) {
  auto global =
      symbols.lookupNearestSymbolFrom<GlobalOp>(*this, getGlobalAttr());
  if (!global || global.getType() != getType())
    return emitOpError("expects ")
           << getGlobalAttr() << " to be a global of type " << getType();
  return success();
}

void SiteOp::build(OpBuilder &builder, OperationState &state, Location place) {
  if (auto range = place->findInstanceOf<FileLineColRange>())
    return build(builder, state, range.getFilename().getValue(),
                 range.getStartLine(), range.getStartColumn());
  build(builder, state, "<unknown>", 0, 0);
}

/// A division by a positive constant neither fails nor wraps.
template <typename UncheckedOp, typename Op>
static LogicalResult dropDivisionCheck(Op op, PatternRewriter &rewriter) {
  APInt divisor;
  if (!matchPattern(op.getRhs(), m_ConstantInt(&divisor)) ||
      !divisor.isStrictlyPositive())
    return failure();
  rewriter.replaceOpWithNewOp<UncheckedOp>(op, op.getLhs(), op.getRhs());
  return success();
}

LogicalResult DivOp::canonicalize(DivOp op, PatternRewriter &rewriter) {
  return dropDivisionCheck<arith::DivSIOp>(op, rewriter);
}

LogicalResult RemOp::canonicalize(RemOp op, PatternRewriter &rewriter) {
  return dropDivisionCheck<arith::RemSIOp>(op, rewriter);
}
