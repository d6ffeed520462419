// Checks local loops.

#include "Check/Local/Loop.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Expr.h"
#include "Check/Pattern.h"

using namespace lamfork;
using namespace lamfork::sema;

const Expr *sema::checkWhile(Context &ctx, const syntax::WhileExpr *expr) {
  auto *loop = make<WhileExpr>(ctx, expr->range, ctx.unitType);
  loop->condition = check(ctx, expr->condition, ctx.boolType);
  loop->body = check(ctx, expr->body, ctx.unitType);
  return loop;
}

const Type *sema::getElementType(Context &ctx, const Type *array,
                                 SourceRange range) {
  array = requireKnown(ctx, array, range);
  if (isa<ArrayType>(array))
    return cast<ArrayType>(array)->element;
  reportShape(ctx, range, "an array or a range", array);
  return ctx.errorType;
}

const Expr *sema::checkFor(Context &ctx, const syntax::ForExpr *expr) {
  auto *loop = make<ForExpr>(ctx, expr->range, ctx.unitType);
  const Type *element = ctx.intType;
  if (expr->limit) {
    loop->source = check(ctx, expr->source, ctx.intType);
    loop->limit = check(ctx, expr->limit, ctx.intType);
  } else {
    unsigned firstUnknown = ctx.unifier.getUnknownCount();
    size_t errorsBefore = ctx.errorCount;
    loop->source = check(ctx, expr->source);
    element = getElementType(ctx,
                             fixType(ctx, loop->source->type, firstUnknown,
                                     errorsBefore, {}, expr->source->range),
                             expr->source->range);
  }
  ScopeGuard scope(ctx);
  loop->pattern = checkPattern(ctx, expr->pattern, element, scope);
  loop->body = check(ctx, expr->body, ctx.unitType);
  return loop;
}
