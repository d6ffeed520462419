// Checks lambdas.

#include "Check/Local/Lambda.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Branch.h"
#include "Check/Pattern.h"
#include "Check/TypeExpr.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

static const Type *getLambdaParamType(Context &ctx,
                                      const syntax::LambdaExpr::Param &param,
                                      const Type *hint) {
  if (param.type)
    return resolveType(ctx, param.type, Layer::Local);
  if (const auto *unknown = dyn_cast_if_present<UnknownType>(hint);
      unknown && unknown->hasDefault())
    return requireKnown(ctx, hint, param.pattern->range);
  if (hint && !isa<UnknownType>(hint))
    return hint;
  if (param.pattern->kind == syntax::Pattern::Kind::Tuple &&
      param.pattern->elements.empty())
    return ctx.unitType;
  StringRef text = ctx.sources.getText(param.pattern->range);
  report(ctx, Diag::CannotInferParameter, param.pattern->range, text)
      .hint("write it, as in `|" + text + ": Int|`");
  return ctx.errorType;
}

const Expr *sema::checkLambda(Context &ctx, const syntax::LambdaExpr *expr,
                              Expectation expected) {
  const auto *wanted = getExpected<FunctionType>(ctx, expected);
  if (wanted && wanted->params.size() != expr->params.size()) {
    report(ctx, Diag::LambdaArity, expr->range, expr->params.size(),
           expr->params.size() == 1 ? "" : "s", show(ctx, wanted));
    wanted = nullptr;
    expected = Expectation::require(ctx.errorType);
  } else if (!wanted && expected.type && expected.type != ctx.errorType &&
             expected.isRequired && !getExpected<UnknownType>(ctx, expected)) {
    report(ctx, Diag::UnexpectedLambda, expr->range, show(ctx, expected.type));
    expected.type = ctx.errorType;
  }
  bool isLost =
      expected.type && ctx.unifier.resolve(expected.type) == ctx.errorType;

  ScopeGuard scope(ctx);
  Frame &frame = pushFrame(ctx, Frame::Kind::Lambda);
  frame.mayDoIo = true;
  if (wanted || isLost)
    frame.result = expected.with(wanted ? wanted->result : ctx.errorType);

  SmallVector<const Type *> paramTypes;
  for (auto [i, param] : llvm::enumerate(expr->params))
    paramTypes.push_back(getLambdaParamType(ctx, param,
                                            wanted   ? wanted->params[i]
                                            : isLost ? ctx.errorType
                                                     : nullptr));
  SmallVector<const Pattern *> params;
  for (auto [param, type] : llvm::zip_equal(expr->params, paramTypes))
    params.push_back(checkPattern(ctx, param.pattern, type, scope));

  const Expr *body =
      checkAlternative(ctx, expr->body, frame.result, frame.returned);
  // A function's result does not widen later, so it does so here.
  const Type *result = frame.returned;
  if (wanted && ctx.unifier.convert(result, wanted->result))
    result = wanted->result;

  auto *lambda = make<LambdaExpr>(
      ctx, expr->range,
      isLost ? ctx.errorType
             : ctx.types.getFunction(paramTypes, result, frame.doesIo));
  lambda->id = ctx.lambdaCount++;
  lambda->params = ctx.program.arena.copy(params);
  lambda->body = body;
  lambda->captures = ctx.program.arena.copy(frame.captures.getArrayRef());
  lambda->names = ctx.program.arena.copy(frame.names.getArrayRef());
  ctx.item->frames.pop_back();
  return lambda;
}
