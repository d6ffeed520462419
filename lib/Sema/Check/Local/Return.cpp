// Checks the expressions that leave a function or a lambda.

#include "Check/Local/Return.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Branch.h"

using namespace lamfork;
using namespace lamfork::sema;

const Expr *sema::checkReturn(Context &ctx, const syntax::ReturnExpr *expr) {
  auto *result = make<ReturnExpr>(ctx, expr->range,
                                  ctx.unifier.makeUnknown(expr->range, true));
  Frame &frame = ctx.item->frames.back();
  assert((frame.kind == Frame::Kind::Function ||
          frame.kind == Frame::Kind::Lambda || ctx.item->syntax->isBroken) &&
         "the parser keeps `return` inside functions");
  if (expr->value)
    result->value =
        checkAlternative(ctx, expr->value, frame.result, frame.returned);
  else if (!frame.result.isRequired)
    joinInto(ctx, frame.returned, ctx.unitType, expr->range);
  else if (!ctx.unifier.convert(ctx.unitType, frame.result.type))
    reportMismatch(ctx, expr->range, frame.result.type, ctx.unitType);
  return result;
}
