// Checks local assignments.

#include "Check/Local/Assign.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Expr.h"
#include "Check/Local/Operator.h"
#include "Check/Names.h"

using namespace lamfork;
using namespace lamfork::sema;

const Expr *sema::checkAssign(Context &ctx, const syntax::AssignExpr *expr) {
  const syntax::Expr *root = expr->place;
  while (!isa<syntax::NameExpr>(root))
    root = isa<syntax::IndexExpr>(root) ? cast<syntax::IndexExpr>(root)->base
                                        : cast<syntax::FieldExpr>(root)->base;
  auto *assign = make<AssignExpr>(ctx, expr->range, ctx.unitType);
  assign->op = expr->op;
  assign->place =
      resolveAssigned(ctx, cast<syntax::NameExpr>(root)->name, expr->range)
          ? check(ctx, expr->place)
          : makeError(ctx, expr->place->range);

  const auto *element = dyn_cast<IndexExpr>(assign->place);
  if (element && ctx.unifier.resolve(element->base->type) == ctx.stringType)
    report(ctx, Diag::AssignToByte, element->range)
        .hint("build a new string with `slice`, `++` or `fromBytes`");

  if (!expr->op) {
    assign->value = check(ctx, expr->value, assign->place->type);
    return assign;
  }
  assign->value =
      check(ctx, expr->value, Expectation::hint(assign->place->type));
  checkOperands(ctx, *expr->op, expr->operatorRange, assign->place,
                assign->value);
  return assign;
}
