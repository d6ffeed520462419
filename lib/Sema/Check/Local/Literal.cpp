// Checks literals.

#include "Check/Local/Literal.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Expr.h"
#include "llvm/Support/MathExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

static const Expr *checkInteger(Context &ctx, const syntax::IntExpr *literal,
                                bool isNegated, SourceRange range,
                                const Type *wanted) {
  const Type *type = isInteger(wanted->kind) ? wanted : ctx.intType;
  unsigned width = getBitWidth(type->kind);
  // Hex may use every bit, and a `-` before it or before a parenthesis is the
  // operator, which wraps.
  bool ownsSign =
      isNegated && ctx.sources.getText(literal->range).front() != '(';
  uint64_t greatest = llvm::maxUIntN(width);
  if (!literal->isHex && isUnsigned(type->kind))
    greatest = ownsSign ? 0 : greatest;
  else if (!literal->isHex)
    greatest = greatest / 2 + ownsSign;

  if (literal->value > greatest && wanted != ctx.errorType) {
    Diagnostic &error = report(ctx, Diag::LiteralOutOfRange, range,
                               ctx.sources.getText(range), show(ctx, type));
    if (isUnsigned(type->kind))
      error.note({}, llvm::formatv("its values go from 0 to {0}",
                                   llvm::maxUIntN(width)));
    else
      error.note({}, llvm::formatv("its values go from {0} to {1}",
                                   llvm::minIntN(width), llvm::maxIntN(width)));
  }
  auto *result = make<IntExpr>(ctx, range, type);
  result->value =
      wrapInteger(type->kind, isNegated ? -literal->value : literal->value);
  return result;
}

/// A number takes the type `wanted`, which may be null, if it can.
static const Expr *checkNumberLiteral(Context &ctx, const syntax::Expr *expr,
                                      const Type *wanted) {
  assert(isNumberLiteral(expr) && "not a number");
  wanted = wanted ? ctx.unifier.resolve(wanted) : ctx.unitType;
  const auto *negation = dyn_cast<syntax::UnaryExpr>(expr);
  const syntax::Expr *digits = negation ? negation->operand : expr;
  if (const auto *integer = dyn_cast<syntax::IntExpr>(digits))
    return checkInteger(ctx, integer, negation, expr->range, wanted);

  const auto *literal = cast<syntax::FloatExpr>(digits);
  bool isNarrow = wanted->is(Type::Kind::Float32);
  auto *result =
      make<FloatExpr>(ctx, expr->range, isNarrow ? wanted : ctx.floatType);
  result->value = isNarrow ? literal->narrowValue : literal->value;
  if (negation)
    result->value = -result->value;
  return result;
}

const Expr *sema::checkLiteral(Context &ctx, const syntax::Expr *expr,
                               const Type *wanted) {
  if (isNumberLiteral(expr))
    return checkNumberLiteral(ctx, expr, wanted);
  if (const auto *literal = dyn_cast<syntax::BoolExpr>(expr)) {
    auto *truth = make<BoolExpr>(ctx, expr->range, ctx.boolType);
    truth->value = literal->value;
    return truth;
  }
  if (const auto *literal = dyn_cast<syntax::StringExpr>(expr)) {
    auto *string = make<StringExpr>(ctx, expr->range, ctx.stringType);
    string->value = ctx.program.arena.copy(literal->value);
    return string;
  }
  SmallVector<const Expr *> parts;
  for (const syntax::Expr *part : cast<syntax::InterpolationExpr>(expr)->parts)
    parts.push_back(check(ctx, part));
  auto *string = make<InterpolationExpr>(ctx, expr->range, ctx.stringType);
  string->parts = ctx.program.arena.copy(parts);
  return string;
}

bool sema::isNumberLiteral(const syntax::Expr *expr) {
  if (const auto *unary = dyn_cast<syntax::UnaryExpr>(expr);
      unary && unary->op == UnaryOp::Negate)
    expr = unary->operand;
  return isa<syntax::IntExpr, syntax::FloatExpr>(expr);
}
