// Checks unary and binary operators.

#include "Check/Local/Operator.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Builtin.h"
#include "Check/Local/Expr.h"

using namespace lamfork;
using namespace lamfork::sema;

const Expr *sema::checkUnary(Context &ctx, const syntax::UnaryExpr *expr) {
  const Expr *operand = check(ctx, expr->operand);
  bool isNot = expr->op == UnaryOp::Not;
  const Type *type = ctx.unifier.resolve(operand->type);
  // An operand that never yields fits, and the result is then never seen.
  const auto *unknown = dyn_cast<UnknownType>(type);
  if (unknown && unknown->diverges)
    return operand;
  type = requireKnown(ctx, type, operand->range);
  if (type != ctx.intType &&
      !type->is(isNot ? Type::Kind::Bool : Type::Kind::Float)) {
    reportShape(ctx, operand->range,
                isNot ? "a `Bool` or an `Int`" : "an `Int` or a `Float`", type);
    return makeError(ctx, expr->range);
  }
  auto *result = make<UnaryExpr>(ctx, expr->range, type);
  result->op = expr->op;
  result->operand = operand;
  return result;
}

const Type *sema::checkOperands(Context &ctx, BinaryOp op,
                                SourceRange operatorRange, const Expr *left,
                                const Expr *right) {
  bool takesFloats = op >= BinaryOp::Add && op <= BinaryOp::Divide;
  if (isa<UnknownType>(ctx.unifier.resolve(left->type))) {
    ctx.unifier.unify(left->type, takesFloats ? right->type : ctx.intType);
    const auto *unknown =
        dyn_cast<UnknownType>(ctx.unifier.resolve(left->type));
    if (unknown && unknown->diverges)
      ctx.unifier.unify(unknown, ctx.intType);
  }
  const Type *type = requireKnown(ctx, left->type, left->range);
  if (type == ctx.errorType)
    return type;
  if (type != ctx.intType && !(takesFloats && type->is(Type::Kind::Float))) {
    Diagnostic &error =
        report(ctx, Diag::BadOperand, operatorRange,
               ctx.sources.getText(operatorRange), show(ctx, type));
    bool isOperator = operatorRange.end - operatorRange.begin == 1;
    if (op == BinaryOp::Add && (type == ctx.stringType || isa<ArrayType>(type)))
      error.fix("join strings and arrays with `++`",
                isOperator ? operatorRange : SourceRange(), "++");
    else if (type == ctx.boolType && op == BinaryOp::BitAnd)
      error.fix("use `&&` for truth values", operatorRange, "&&");
    else if (type == ctx.boolType && op == BinaryOp::BitOr)
      error.fix("use `||` for truth values", operatorRange, "||");
    return ctx.errorType;
  }
  if (ctx.unifier.unify(right->type, type))
    return type;
  reportMismatch(ctx, right->range, type, right->type);
  return ctx.errorType;
}

const Expr *sema::checkBinary(Context &ctx, const syntax::BinaryExpr *expr,
                              Expectation expected) {
  if (expr->op == BinaryOp::Concat) {
    static constexpr Builtin concat{"concat", "arrays or strings", ""};
    syntax::CallExpr::Argument args[] = {{{}, expr->left}, {{}, expr->right}};
    return callBuiltin(ctx, {expr->range, expr->operatorRange, args, expected},
                       &concat);
  }

  bool isLogical = expr->op == BinaryOp::And || expr->op == BinaryOp::Or;
  const Expr *left =
      isLogical ? check(ctx, expr->left, ctx.boolType) : check(ctx, expr->left);
  const Expr *right =
      isLogical ? check(ctx, expr->right, ctx.boolType)
                : check(ctx, expr->right, Expectation::hint(left->type));
  const Type *type = ctx.boolType;
  if (isComparison(expr->op)) {
    if (!ctx.unifier.join(left->type, right->type))
      reportMismatch(ctx, right->range, left->type, right->type);
  } else if (!isLogical) {
    type = checkOperands(ctx, expr->op, expr->operatorRange, left, right);
  }
  auto *result = make<BinaryExpr>(ctx, expr->range, type);
  result->op = expr->op;
  result->operatorRange = expr->operatorRange;
  result->left = left;
  result->right = right;
  return result;
}
