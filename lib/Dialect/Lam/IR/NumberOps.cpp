// Syntax, verifiers and canonicalisation of the ops on numbers.

#include "lamfork/Dialect/Lam/IR/LamOps.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/IR/Matchers.h"
#include "mlir/IR/PatternMatch.h"

using namespace mlir;
using namespace lamfork::lam;

#include "lamfork/Dialect/Lam/IR/LamEnums.cpp.inc"

ParseResult ArithmeticOp::parse(OpAsmParser &parser, OperationState &result) {
  SMLoc start = parser.getCurrentLocation();
  StringRef keyword;
  SmallVector<OpAsmParser::UnresolvedOperand> args;
  Type type;
  if (parser.parseKeyword(&keyword) || parser.parseOperandList(args) ||
      parser.parseOptionalAttrDict(result.attributes) ||
      parser.parseColonType(type))
    return failure();
  std::optional<ArithmeticKind> kind = symbolizeArithmeticKind(keyword);
  if (!kind)
    return parser.emitError(start, "unknown operation on numbers");
  result.getOrAddProperties<Properties>().kind =
      ArithmeticKindAttr::get(parser.getContext(), *kind);
  result.addTypes(type);
  return parser.resolveOperands(args, type, result.operands);
}

void ArithmeticOp::print(OpAsmPrinter &printer) {
  printer << ' ' << stringifyEnum(getKind()) << ' ' << getArgs();
  printer.printOptionalAttrDict((*this)->getAttrs(), {getKindAttrName()});
  printer << " : " << getType();
}

LogicalResult ArithmeticOp::verify() {
  bool isUnary =
      getKind() == ArithmeticKind::Neg || getKind() == ArithmeticKind::Abs;
  if (getArgs().size() != (isUnary ? 1 : 2))
    return emitOpError("expects ")
           << (isUnary ? "one operand" : "two operands");
  if (getKind() == ArithmeticKind::Rem && isa<FloatType>(getType()))
    return emitOpError("has no remainder of floats");
  return success();
}

void ArithmeticOp::getEffects(
    SmallVectorImpl<MemoryEffects::EffectInstance> &effects) {
  bool divides =
      getKind() == ArithmeticKind::Div || getKind() == ArithmeticKind::Rem;
  if (divides && !isa<FloatType>(getType()))
    effects.emplace_back(MemoryEffects::Write::get());
}

OpFoldResult ConvertOp::fold(FoldAdaptor) {
  return getValue().getType() == getType() ? getValue() : OpFoldResult();
}

LogicalResult SignCastOp::verify() {
  if (!getType().isInteger() ||
      getSignless(getValue().getType()) != getSignless(getType()))
    return emitOpError("expects integers of one width");
  return success();
}

OpFoldResult SignCastOp::fold(FoldAdaptor) {
  Value source = getValue();
  if (auto inner = source.getDefiningOp<SignCastOp>();
      inner && source.getType() != getType())
    source = inner.getValue();
  return source.getType() == getType() ? source : OpFoldResult();
}

/// A division by a positive constant neither fails nor wraps.
template <typename SignedOp, typename UnsignedOp, typename Op>
static LogicalResult dropDivisionCheck(Op op, PatternRewriter &rewriter) {
  APInt divisor;
  if (!matchPattern(op.getRhs(), m_ConstantInt(&divisor)) ||
      !divisor.isStrictlyPositive())
    return failure();
  if (op.getIsUnsigned())
    rewriter.replaceOpWithNewOp<UnsignedOp>(op, op.getLhs(), op.getRhs());
  else
    rewriter.replaceOpWithNewOp<SignedOp>(op, op.getLhs(), op.getRhs());
  return success();
}

LogicalResult DivOp::canonicalize(DivOp op, PatternRewriter &rewriter) {
  return dropDivisionCheck<arith::DivSIOp, arith::DivUIOp>(op, rewriter);
}

LogicalResult RemOp::canonicalize(RemOp op, PatternRewriter &rewriter) {
  return dropDivisionCheck<arith::RemSIOp, arith::RemUIOp>(op, rewriter);
}
