// Declares and assigns a choreography's variables.

#include "Check/Choreo/Variable.h"

#include "Check/Choreo/AssignPart.h"
#include "Check/Choreo/Expr.h"
#include "Check/Choreo/Value.h"
#include "Check/Inference.h"
#include "Check/Names.h"
#include "Check/Pattern.h"
#include "Check/TypeExpr.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace lamfork;
using namespace lamfork::sema;

const ChoreoExpr *sema::checkChoreoLet(Context &ctx,
                                       const syntax::LetExpr *expr) {
  auto *let = make<LetChoreo>(ctx, expr->range, ctx.unitType);
  unsigned firstUnknown = ctx.unifier.getUnknownCount();
  size_t errorsBefore = ctx.errorCount;
  const Type *type =
      expr->type ? resolveType(ctx, expr->type, Layer::Choreo) : nullptr;
  let->value = checkChoreo(ctx, expr->value, {type, type != nullptr});
  if (!type)
    type = fixType(ctx, let->value->type, firstUnknown, errorsBefore,
                   expr->pattern->name, expr->value->range);
  let->pattern = checkLetPattern(ctx, expr, type);

  const auto *bind = dyn_cast<BindPattern>(let->pattern);
  if (bind && !expr->type)
    if (SourceRange literal = findBareLiteral(ctx, let->value);
        literal.isValid())
      ctx.item->bareLiterals[bind->variable] = literal;
  return let;
}

const ChoreoExpr *sema::checkChoreoAssign(Context &ctx,
                                          const syntax::AssignExpr *expr) {
  if (!isa<syntax::NameExpr>(expr->place))
    return checkPartAssign(ctx, expr);
  auto *assign = make<AssignChoreo>(ctx, expr->range, ctx.unitType);
  const Variable *variable = resolveAssigned(
      ctx, cast<syntax::NameExpr>(expr->place)->name, expr->range);
  llvm::SaveAndRestore literal(ctx.item->assignedLiteral,
                               ctx.item->bareLiterals.lookup(variable));
  assign->variable = variable;
  assign->value = checkChoreo(
      ctx, expr->value,
      Expectation::require(variable ? variable->type : ctx.errorType));
  if (variable)
    ctx.item->assigned.push_back(variable);
  return assign;
}
