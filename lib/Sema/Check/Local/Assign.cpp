// Checks local assignments.

#include "Check/Local/Assign.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Builtin.h"
#include "Check/Local/Call.h"
#include "Check/Local/Desugar.h"
#include "Check/Local/Expr.h"
#include "Check/Local/Operator.h"
#include "Check/Names.h"
#include "Check/Pattern.h"
#include "Check/Prelude.h"
#include "lamfork/Sema/Walk.h"

using namespace lamfork;
using namespace lamfork::sema;

static const Expr *checkPlace(Context &ctx, const syntax::Expr *place,
                              SourceRange assignment) {
  if (!resolveAssigned(ctx, syntax::getPlaceRoot(place)->name, assignment))
    return makeError(ctx, place->range);
  return checkPart(ctx, place);
}

/// A pattern of the shape of `places`. Adds to `assignments` what stores each
/// of its variables.
static const Pattern *checkPlaces(Context &ctx, const syntax::Expr *places,
                                  SourceRange range,
                                  SmallVectorImpl<const Expr *> &assignments) {
  if (const auto *name = dyn_cast<syntax::NameExpr>(places);
      name && name->name.text == "_")
    return make<WildcardPattern>(ctx, places->range,
                                 ctx.unifier.makeUnknown(places->range));
  const auto *tuple = dyn_cast<syntax::TupleExpr>(places);
  if (!tuple) {
    const Expr *place = checkPlace(ctx, places, range);
    auto [pattern, variable] = makeTemporary(ctx, place->type, places->range);
    assignments.push_back(
        makeAssign(ctx, range, place, makeRead(ctx, variable, places->range)));
    return pattern;
  }
  SmallVector<const Pattern *> elements;
  SmallVector<const Type *> elementTypes;
  for (const syntax::Expr *element : tuple->elements) {
    elements.push_back(checkPlaces(ctx, element, range, assignments));
    elementTypes.push_back(elements.back()->type);
  }
  auto *pattern =
      make<TuplePattern>(ctx, places->range, ctx.types.getTuple(elementTypes));
  pattern->elements = ctx.program.arena.copy(elements);
  return pattern;
}

/// `(p, q) = e;` is `{ let (a, b) = e; p = a; q = b; }`.
static const Expr *checkTupleAssign(Context &ctx,
                                    const syntax::AssignExpr *expr) {
  SmallVector<const Expr *> statements(1);
  const Pattern *pattern =
      checkPlaces(ctx, expr->place, expr->range, statements);
  statements.front() =
      makeLet(ctx, pattern, check(ctx, expr->value, pattern->type));
  return makeBlock(ctx, expr->range, statements, nullptr);
}

static const Expr *checkAppend(Context &ctx, const syntax::AssignExpr *expr,
                               const Expr *place) {
  const Type *type = requireKnown(ctx, place->type, place->range);
  const FunctionDecl *concat =
      resolveBuiltin(ctx, getConcatBuiltin(), type, place->range).first;
  if (!concat) {
    check(ctx, expr->value, ctx.errorType);
    return makeError(ctx, expr->range);
  }
  SmallVector<GenericArg, 1> generics;
  if (const auto *array = dyn_cast<ArrayType>(type))
    generics.push_back(array->element);
  AssignExpr *assign =
      makeAssign(ctx, expr->range, place, check(ctx, expr->value, type));
  assign->op = BinaryOp::Concat;
  assign->concat = makeFunction(ctx, concat, expr->operatorRange, generics);
  return assign;
}

const Expr *sema::checkAssign(Context &ctx, const syntax::AssignExpr *expr) {
  if (isa<syntax::TupleExpr>(expr->place))
    return checkTupleAssign(ctx, expr);
  const Expr *place = checkPlace(ctx, expr->place, expr->range);
  if (!expr->op)
    return makeAssign(ctx, expr->range, place,
                      check(ctx, expr->value, place->type));
  if (expr->op == BinaryOp::Concat)
    return checkAppend(ctx, expr, place);
  const Expr *value =
      check(ctx, expr->value,
            Expectation::hint(isShift(*expr->op) ? nullptr : place->type));
  checkOperands(ctx, *expr->op, expr->operatorRange, place, value);
  AssignExpr *assign = makeAssign(ctx, expr->range, place, value);
  assign->op = expr->op;
  return assign;
}

const Expr *sema::checkPart(Context &ctx, const syntax::Expr *written) {
  const Expr *place = check(ctx, written);
  const auto *element = dyn_cast<IndexExpr>(place);
  if (element && ctx.unifier.resolve(element->base->type) == ctx.stringType)
    report(ctx, Diag::AssignToByte, element->range)
        .hint("build a new string with `slice`, `++` or `fromBytes`");
  if (place->type->hasError)
    return place;
  for (const Expr *step : PlacePath(place).steps) {
    const auto *entry = dyn_cast<IndexExpr>(step);
    if (!entry || !entry->isKey)
      continue;
    const auto *map = cast<NominalType>(ctx.unifier.resolve(entry->base->type));
    for (StringRef name : {"_takeMap", "_putMap", "insert"})
      makeFunction(ctx, getPreludeFunction(ctx, name), step->range, map->args);
  }
  return place;
}

AssignExpr *sema::makeAssign(Context &ctx, SourceRange range, const Expr *place,
                             const Expr *value) {
  auto *assign = make<AssignExpr>(ctx, range, ctx.unitType);
  assign->place = place;
  assign->value = value;
  return assign;
}
