// Checks unary and binary operators.

#include "Check/Local/Operator.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Builtin.h"
#include "Check/Local/Conversion.h"
#include "Check/Local/Expr.h"
#include "Check/Local/Literal.h"
#include "Check/Order.h"
#include "Check/Prelude.h"

using namespace lamfork;
using namespace lamfork::sema;

/// What an operator whose result has its operands' type passes on to them.
static Expectation expectNumber(Context &ctx, Expectation expected) {
  const Type *type =
      expected.type ? ctx.unifier.resolve(expected.type) : nullptr;
  return Expectation::hint(type && isNumber(type) ? type : nullptr);
}

const Expr *sema::checkUnary(Context &ctx, const syntax::UnaryExpr *expr,
                             Expectation expected) {
  if (isNumberLiteral(expr))
    return checkLiteral(ctx, expr, expected.type);
  const Expr *operand = check(ctx, expr->operand, expectNumber(ctx, expected));
  bool isNot = expr->op == UnaryOp::Not;
  const Type *type = ctx.unifier.resolve(operand->type);
  // An operand that never yields fits, and the result is then never seen.
  const auto *unknown = dyn_cast<UnknownType>(type);
  if (unknown && unknown->diverges)
    return operand;
  type = requireKnown(ctx, type, operand->range);
  if (isNot ? !isInteger(type->kind) && type != ctx.boolType
            : !isNumber(type)) {
    reportShape(ctx, operand->range,
                isNot ? "a `Bool` or an integer" : "a number", type);
    return makeError(ctx, expr->range);
  }
  auto *result = make<UnaryExpr>(ctx, expr->range, type);
  result->op = expr->op;
  result->operand = operand;
  return result;
}

/// Blames the right operand, unless only the left one is an integer, which
/// would rather become a float.
static void reportOperandMismatch(Context &ctx, const Expr *left,
                                  const Expr *right) {
  const Type *other = ctx.unifier.resolve(right->type);
  if (isInteger(ctx.unifier.resolve(left->type)->kind) &&
      (isFloat(other->kind) || (isa<ParamType>(other) && isNumber(other))))
    std::swap(left, right);
  reportMismatch(ctx, right->range, left->type, right->type);
}

const Type *sema::checkOperands(Context &ctx, BinaryOp op,
                                SourceRange operatorRange, const Expr *left,
                                const Expr *&right) {
  bool takesAnyNumber = op >= BinaryOp::Add && op <= BinaryOp::Divide;
  if (isa<UnknownType>(ctx.unifier.resolve(left->type))) {
    if (!isShift(op))
      ctx.unifier.unify(left->type, right->type);
    const auto *unknown =
        dyn_cast<UnknownType>(ctx.unifier.resolve(left->type));
    if (unknown && !unknown->fallback && (unknown->diverges || !takesAnyNumber))
      ctx.unifier.unify(unknown, ctx.intType);
  }
  const Type *type = requireKnown(ctx, left->type, left->range);
  if (type == ctx.errorType)
    return type;
  if (takesAnyNumber ? !isNumber(type) : !isInteger(type->kind)) {
    StringRef spelling = ctx.sources.getText(operatorRange);
    Diagnostic &error =
        report(ctx, Diag::BadOperand, operatorRange, spelling, show(ctx, type));
    bool isOperator = spelling.size() == 1;
    const auto *param = dyn_cast<ParamType>(type);
    if (op == BinaryOp::Add && (type == ctx.stringType || isa<ArrayType>(type)))
      error.fix("join strings and arrays with `++`", operatorRange,
                isOperator ? "++" : "++=");
    else if (type == ctx.boolType && op == BinaryOp::BitAnd)
      error.fix("use `&&` for truth values",
                isOperator ? operatorRange : SourceRange(), "&&");
    else if (type == ctx.boolType && op == BinaryOp::BitOr)
      error.fix("use `||` for truth values",
                isOperator ? operatorRange : SourceRange(), "||");
    else if (param && takesAnyNumber)
      error.hint("declare it as `" + param->binder->name + ": number`");
    else if (param && isNumber(type))
      error.hint("a `number` may be a float, so it has only `+ - * /`");
    else if (isPreludeType(type, "Option") || isPreludeType(type, "Result"))
      error.hint(
          "take the value out with `match`, or with `?` to return early");
    return ctx.errorType;
  }
  if (isShift(op)) {
    right = convertInteger(ctx, right, type);
    return type;
  }
  if (ctx.unifier.unify(right->type, type))
    return type;
  reportOperandMismatch(ctx, left, right);
  return ctx.errorType;
}

static const Expr *checkConcat(Context &ctx, const syntax::BinaryExpr *expr,
                               Expectation expected) {
  syntax::CallExpr::Argument args[] = {{{}, expr->left}, {{}, expr->right}};
  CallSite site{expr->range, expr->operatorRange, args, expected};
  if (llvm::isa_and_present<ArrayType>(getLiteralType(ctx, expr->left))) {
    auto [left, right] =
        checkPair(ctx, expr->left, expr->right,
                  Expectation::hint(getExpected<ArrayType>(ctx, expected)));
    site.checked = {left, right};
  }
  return callBuiltin(ctx, site, getConcatBuiltin());
}

const Expr *sema::checkBinary(Context &ctx, const syntax::BinaryExpr *expr,
                              Expectation expected) {
  if (expr->op == BinaryOp::Concat)
    return checkConcat(ctx, expr, expected);

  const Expr *left = nullptr;
  const Expr *right = nullptr;
  const Type *type = ctx.boolType;
  if (expr->op == BinaryOp::And || expr->op == BinaryOp::Or) {
    left = check(ctx, expr->left, ctx.boolType);
    right = check(ctx, expr->right, ctx.boolType);
  } else if (isComparison(expr->op)) {
    std::tie(left, right) = checkPair(ctx, expr->left, expr->right);
    if (!ctx.unifier.join(left->type, right->type))
      reportOperandMismatch(ctx, left, right);
  } else {
    if (isShift(expr->op)) {
      left = check(ctx, expr->left, expectNumber(ctx, expected));
      right = check(ctx, expr->right);
    } else {
      std::tie(left, right) =
          checkPair(ctx, expr->left, expr->right, expectNumber(ctx, expected));
    }
    type = checkOperands(ctx, expr->op, expr->operatorRange, left, right);
  }

  auto *result = make<BinaryExpr>(ctx, expr->range, type);
  result->op = expr->op;
  result->operatorRange = expr->operatorRange;
  result->left = left;
  result->right = right;
  return result;
}

std::pair<const Expr *, const Expr *> sema::checkPair(Context &ctx,
                                                      const syntax::Expr *left,
                                                      const syntax::Expr *right,
                                                      Expectation expected) {
  const Type *fallback = getLiteralType(ctx, left);
  if (!fallback || getLiteralType(ctx, right)) {
    const Expr *first = check(ctx, left, expected);
    return {first, check(ctx, right, Expectation::hint(first->type))};
  }
  if (!expected.type)
    expected.type = makeLiteralHint(ctx, fallback, left->range);
  const Expr *second = check(ctx, right, expected);
  bool isKnown = !isa<UnknownType>(ctx.unifier.resolve(second->type));
  return {
      check(ctx, left, isKnown ? Expectation::hint(second->type) : expected),
      second};
}
