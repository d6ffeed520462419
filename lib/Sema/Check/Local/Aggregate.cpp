// Checks tuples and array literals.

#include "Check/Local/Aggregate.h"

#include "Check/Inference.h"
#include "Check/Local/Branch.h"
#include "Check/Local/Expr.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

const Expr *sema::checkTuple(Context &ctx, const syntax::TupleExpr *expr,
                             Expectation expected) {
  SmallVector<const Expr *> elements;
  SmallVector<const Type *> elementTypes;
  for (auto [element, wanted] :
       llvm::zip_equal(expr->elements,
                       expectElements(ctx, expected, expr->elements.size()))) {
    elements.push_back(check(ctx, element, wanted));
    elementTypes.push_back(wanted.isRequired ? wanted.type
                                             : elements.back()->type);
  }
  auto *tuple =
      make<TupleExpr>(ctx, expr->range, ctx.types.getTuple(elementTypes));
  tuple->elements = ctx.program.arena.copy(elements);
  return tuple;
}

const Expr *sema::checkArray(Context &ctx, const syntax::ArrayExpr *expr,
                             Expectation expected) {
  Expectation wanted;
  if (const auto *array = getExpected<ArrayType>(ctx, expected))
    wanted = expected.with(array->element);
  else if (expected.type == ctx.errorType)
    wanted = expected;

  SmallVector<const Expr *> elements(expr->elements.size());
  const Type *joined = checkAlternatives(
      ctx, expr->elements, wanted, [&](size_t i, Expectation each) {
        return elements[i] = check(ctx, expr->elements[i], each);
      });
  if (!joined)
    joined = wanted.type && !isa<UnknownType>(wanted.type)
                 ? wanted.type
                 : ctx.unifier.makeUnknown(expr->range);
  auto *array = make<ArrayExpr>(ctx, expr->range, ctx.types.getArray(joined));
  array->elements = ctx.program.arena.copy(elements);
  return array;
}
