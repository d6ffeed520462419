// Checks conversions between number types.

#include "Check/Local/Conversion.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Desugar.h"
#include "Check/Local/Expr.h"
#include "Check/Names.h"

using namespace lamfork;
using namespace lamfork::sema;

const Type *sema::findConversion(Context &ctx, syntax::Name name) {
  if (find(ctx, Namespace::Values, name))
    return nullptr;
  Symbol symbol = find(ctx, Namespace::Types, name).value_or(Symbol());
  const Type *type = nullptr;
  if (const auto *kind = std::get_if<Type::Kind>(&symbol.meaning);
      kind && *kind != Type::Kind::Array)
    type = ctx.types.getSimple(*kind);
  else if (const auto *binder = symbol.get<const Binder>())
    type = ctx.types.getParam(binder);
  else if (auto *alias = symbol.get<Alias>(); alias && alias->generics.empty())
    type = alias->type;
  if (!type || !isNumber(type))
    return nullptr;
  mention(ctx, name, symbol);
  return type;
}

static const Expr *makeConversion(Context &ctx, const Expr *operand,
                                  const Type *type, SourceRange range) {
  auto *result = make<ConvertExpr>(ctx, range, type);
  result->operand = operand;
  return result;
}

const Type *sema::requireInteger(Context &ctx, const Expr *expr) {
  const Type *type = ctx.unifier.resolve(expr->type);
  if (isInteger(type->kind) || type == ctx.errorType)
    return type;
  if (ctx.unifier.unify(type, ctx.intType))
    return ctx.intType;
  reportMismatch(ctx, expr->range, ctx.intType, type);
  return ctx.errorType;
}

const Expr *sema::convertInteger(Context &ctx, const Expr *expr,
                                 const Type *type) {
  return requireInteger(ctx, expr) == type
             ? expr
             : makeConversion(ctx, expr, type, expr->range);
}

static const Expr *convertNumber(Context &ctx, const Expr *operand,
                                 const Type *type, SourceRange range) {
  const auto *unknown =
      dyn_cast<UnknownType>(ctx.unifier.resolve(operand->type));
  if (unknown && unknown->diverges && !unknown->fallback)
    ctx.unifier.unify(unknown, type);
  const Type *from = requireKnown(ctx, operand->type, operand->range);
  if (!isNumber(from)) {
    Diagnostic &error = reportShape(ctx, operand->range, "a number", from);
    if (from == ctx.stringType)
      error.hint("read a number from text with `parseInt` or `parseFloat`");
    else if (from == ctx.boolType)
      error.hint("choose the number with `if c { 1 } else { 0 }`");
  }
  return makeConversion(ctx, operand, type, range);
}

const Expr *sema::checkConversion(Context &ctx, const CallSite &site,
                                  const Type *type) {
  if (!checkLabels(ctx, site, nullptr) ||
      !checkArity(ctx, site.range, site.callee, site.args.size(), 1, nullptr))
    return skipCall(ctx, site);
  return convertNumber(ctx, check(ctx, site.args.front().value), type,
                       site.range);
}

const Expr *sema::checkConversionValue(Context &ctx, const Type *type,
                                       const FunctionType *wanted,
                                       SourceRange range) {
  auto [pattern, variable] = makeTemporary(ctx, wanted->params.front(), range);
  auto *lambda = make<LambdaExpr>(
      ctx, range, ctx.types.getFunction(variable->type, type, false));
  lambda->id = ctx.lambdaCount++;
  lambda->params = ctx.program.arena.copy(ArrayRef(pattern));
  lambda->body =
      convertNumber(ctx, makeRead(ctx, variable, range), type, range);
  return lambda;
}
