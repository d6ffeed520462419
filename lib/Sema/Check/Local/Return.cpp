// Checks the expressions that leave a function or a lambda.

#include "Check/Local/Return.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Branch.h"
#include "Check/Local/Desugar.h"
#include "Check/Local/Expr.h"
#include "Check/Prelude.h"
#include "llvm/ADT/STLExtras.h"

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

/// `Some(x)`, `Err(x)` and so on as a pattern. Also gives the `x`, or null for
/// `None`.
static std::pair<const Pattern *, const Expr *>
matchVariant(Context &ctx, const NominalType *type, StringRef name,
             SourceRange range) {
  auto *pattern = make<ConstructPattern>(ctx, range, type);
  pattern->variant = type->decl->getVariant(name);
  if (pattern->variant->fields.empty())
    return {pattern, nullptr};
  auto [field, variable] = makeTemporary(
      ctx, ctx.types.getFieldType(type, pattern->variant->index, 0), range);
  pattern->fields = ctx.program.arena.copy(ArrayRef(field));
  return {pattern, makeRead(ctx, variable, range)};
}

const Expr *sema::checkTry(Context &ctx, const syntax::TryExpr *expr) {
  const Expr *operand = check(ctx, expr->operand);
  const Type *known = requireKnown(ctx, operand->type, operand->range);
  bool isOption = isPreludeType(known, "Option");
  if (!isOption && !isPreludeType(known, "Result")) {
    reportShape(ctx, operand->range, "an `Option` or a `Result`", known);
    return makeError(ctx, expr->range);
  }
  const auto *type = cast<NominalType>(known);
  SourceRange mark = expr->mark;
  auto [success, payload] =
      matchVariant(ctx, type, isOption ? "Some" : "Ok", mark);
  auto [failure, reason] =
      matchVariant(ctx, type, isOption ? "None" : "Err", mark);

  SmallVector<GenericArg, 2> args(type->args);
  args.front() = ctx.unifier.makeUnknown(mark, /*diverges=*/true);
  auto *returned =
      make<ConstructExpr>(ctx, mark, ctx.types.getNominal(type->decl, args));
  returned->variant = cast<ConstructPattern>(failure)->variant;
  if (reason)
    returned->fields = ctx.program.arena.copy(ArrayRef(reason));
  recordUse(ctx, type->decl, mark, type->decl->generics, args);

  Frame &frame = ctx.item->frames.back();
  if (!frame.result.isRequired) {
    joinInto(ctx, frame.returned, returned->type, mark);
  } else if (ctx.unifier.unify(returned->type, frame.result.type)) {
    frame.returned = frame.result.type;
  } else {
    report(ctx, Diag::TryMismatch, mark,
           isOption ? "`None`"
                    : "an `Err` of `" + show(ctx, reason->type) + "`",
           show(ctx, frame.result.type))
        .hint("let the function give " +
              (isOption ? "an `Option`"
                        : "a `" + show(ctx, returned->type) + "`") +
              ", or use `match`");
  }

  auto *leave = make<ReturnExpr>(ctx, mark, payload->type);
  leave->value = returned;
  auto *match = make<MatchExpr>(ctx, expr->range, payload->type);
  match->scrutinee = operand;
  match->arms = ctx.program.arena.copy(
      ArrayRef<MatchExpr::Arm>{{success, payload}, {failure, leave}});
  return match;
}
