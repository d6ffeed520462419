// Checks literals.

#include "Check/Local/Literal.h"

#include "Check/Inference.h"
#include "Check/Local/Expr.h"

using namespace lamfork;
using namespace lamfork::sema;

const Expr *sema::checkLiteral(Context &ctx, const syntax::Expr *expr) {
  auto withValue = [](auto *node, auto value) {
    node->value = value;
    return node;
  };
  SourceRange range = expr->range;
  if (const auto *literal = dyn_cast<syntax::IntExpr>(expr))
    return withValue(make<IntExpr>(ctx, range, ctx.intType), literal->value);
  if (const auto *literal = dyn_cast<syntax::FloatExpr>(expr))
    return withValue(
        make<FloatExpr>(ctx, range, ctx.types.getSimple(Type::Kind::Float)),
        literal->value);
  if (const auto *literal = dyn_cast<syntax::BoolExpr>(expr))
    return withValue(make<BoolExpr>(ctx, range, ctx.boolType), literal->value);
  if (const auto *literal = dyn_cast<syntax::StringExpr>(expr))
    return withValue(make<StringExpr>(ctx, range, ctx.stringType),
                     ctx.program.arena.copy(literal->value));

  SmallVector<const Expr *> parts;
  for (const syntax::Expr *part : cast<syntax::InterpolationExpr>(expr)->parts)
    parts.push_back(check(ctx, part));
  auto *string = make<InterpolationExpr>(ctx, range, ctx.stringType);
  string->parts = ctx.program.arena.copy(parts);
  return string;
}
