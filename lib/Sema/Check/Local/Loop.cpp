// Checks local loops.

#include "Check/Local/Loop.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Conversion.h"
#include "Check/Local/Expr.h"
#include "Check/Local/Operator.h"
#include "Check/Pattern.h"
#include "Check/Prelude.h"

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
  Diagnostic &error = reportShape(ctx, range, "an array or a range", array);
  if (isPreludeType(array, "Map"))
    error.hint("walk a map with `for (key, value) in entries(m)`");
  else if (array == ctx.stringType)
    error.hint("walk `toBytes(s)` or `codePoints(s)`");
  else if (isInteger(array->kind))
    error.fix("count with a range", range.before(), "0..");
  return ctx.errorType;
}

const Expr *sema::checkFor(Context &ctx, const syntax::ForExpr *expr) {
  auto *loop = make<ForExpr>(ctx, expr->range, ctx.unitType);
  const Type *element = nullptr;
  if (expr->limit) {
    std::tie(loop->source, loop->limit) =
        checkRange(ctx, expr->source, expr->limit);
    element = loop->source->type;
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

std::pair<const Expr *, const Expr *> sema::checkRange(Context &ctx,
                                                       const syntax::Expr *from,
                                                       const syntax::Expr *to) {
  auto [low, high] = checkPair(ctx, from, to);
  size_t errorsBefore = ctx.errorCount;
  if (!ctx.unifier.unify(low->type, high->type)) {
    const Type *type = requireInteger(ctx, low);
    if (requireInteger(ctx, high) != ctx.errorType && type != ctx.errorType)
      reportMismatch(ctx, high->range, type, high->type);
  } else {
    requireInteger(ctx, low);
  }
  if (ctx.errorCount != errorsBefore)
    return {makeError(ctx, low->range), makeError(ctx, high->range)};
  return {low, high};
}
