// Checks local blocks and their `let` statements.

#include "Check/Local/Block.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Call.h"
#include "Check/Local/Desugar.h"
#include "Check/Local/Expr.h"
#include "Check/Names.h"
#include "Check/Pattern.h"
#include "Check/TypeExpr.h"

using namespace lamfork;
using namespace lamfork::sema;

/// Whether the statement is a jump, or a call of the prelude's `panic` or
/// `exit`.
static bool neverYields(Context &ctx, const syntax::Expr *expr) {
  if (isa<syntax::ReturnExpr, syntax::BreakExpr, syntax::ContinueExpr>(expr))
    return true;
  const auto *call = dyn_cast<syntax::CallExpr>(expr);
  const auto *name = call ? dyn_cast<syntax::NameExpr>(call->callee) : nullptr;
  if (!name)
    return false;
  Symbol symbol = find(ctx, Namespace::Values, name->name).value_or(Symbol());
  const auto *builtin = symbol.get<const Builtin>();
  return builtin ? builtin->name == "panic"
                 : isExit(symbol.get<const FunctionDecl>());
}

const Type *sema::checkMissingResult(Context &ctx,
                                     const syntax::BlockExpr *expr,
                                     Expectation expected) {
  if (!expected.isRequired || ctx.unifier.convert(ctx.unitType, expected.type))
    return ctx.unitType;
  Diagnostic &error =
      report(ctx, Diag::MissingResult, expr->range, show(ctx, expected.type));
  const syntax::Expr *last =
      expr->statements.empty() ? nullptr : expr->statements.back();
  if (last && !isa<syntax::LetExpr, syntax::AssignExpr, syntax::WhileExpr,
                   syntax::ForExpr, syntax::ForkExpr, syntax::LetNameExpr,
                   syntax::SelectExpr>(last))
    error.note(last->range, "to give this value, remove the `;` after it");
  return ctx.errorType;
}

static bool isEndlessLoop(const syntax::Expr *expr) {
  const auto *loop = dyn_cast<syntax::WhileExpr>(expr);
  const auto *condition =
      loop ? dyn_cast<syntax::BoolExpr>(loop->condition) : nullptr;
  return condition && condition->value && !loop->hasBreak;
}

/// Warns of a statement that calls a pure function only to drop its result.
static void warnIfUnused(Context &ctx, const syntax::Expr *written,
                         const Expr *statement) {
  const auto *call = dyn_cast<CallExpr>(statement);
  if (!call || ctx.item->hasErrors || ctx.item->syntax->isBroken)
    return;
  const Type *type = ctx.unifier.resolve(call->type);
  if (type->isUnit() || isa<UnknownType>(type) || type->hasError ||
      cast<FunctionType>(ctx.unifier.resolve(call->callee->type))->isIo)
    return;
  Diagnostic &warning = ctx.diagnostics.report(
      Diag::UnusedResult, call->range, nameCallee(ctx, call->callee->range));
  const auto *syntax = dyn_cast<syntax::CallExpr>(written);
  const syntax::Expr *first =
      syntax && !syntax->args.empty() ? syntax->args.front().value : nullptr;
  if (first && syntax::getPlaceRoot(first) &&
      ctx.unifier.resolve(call->args.front()->type) == type)
    warning.fix("it changes nothing in place; assign the result",
                call->range.before(),
                ctx.sources.getText(first->range) + " = ");
  else
    warning.fix("use the result, or drop it with `let _ =`",
                call->range.before(), "let _ = ");
}

const Expr *sema::checkBlock(Context &ctx, const syntax::BlockExpr *expr,
                             Expectation expected) {
  ScopeGuard scope(ctx);
  const syntax::Expr *last = expr->result;
  SmallVector<const Expr *> statements;
  for (const syntax::Expr *statement : expr->statements) {
    if (!last && statement == expr->statements.back() &&
        neverYields(ctx, statement))
      last = statement;
    else
      warnIfUnused(ctx, statement,
                   statements.emplace_back(check(ctx, statement)));
  }
  const Expr *result = last ? check(ctx, last, expected) : nullptr;
  if (!result && expected.type != ctx.unitType && !statements.empty() &&
      isEndlessLoop(expr->statements.back())) {
    result = makeUnreachable(ctx, statements.back()->range);
    if (expected.isRequired)
      coerce(ctx, result, expected.type);
  }
  const Type *type = !result ? checkMissingResult(ctx, expr, expected)
                     : expected.isRequired ? expected.type
                                           : result->type;
  auto *block = make<BlockExpr>(ctx, expr->range, type);
  block->statements = ctx.program.arena.copy(statements);
  block->result = result;
  return block;
}

const Expr *sema::checkLet(Context &ctx, const syntax::LetExpr *expr) {
  auto *let = make<LetExpr>(ctx, expr->range, ctx.unitType);
  unsigned firstUnknown = ctx.unifier.getUnknownCount();
  size_t errorsBefore = ctx.errorCount;
  const Type *type =
      expr->type ? resolveType(ctx, expr->type, Layer::Local) : nullptr;
  let->value = check(ctx, expr->value, {type, type != nullptr});
  if (!type)
    type = fixType(ctx, let->value->type, firstUnknown, errorsBefore,
                   expr->pattern->name, expr->value->range);
  let->pattern = checkLetPattern(ctx, expr, type);
  return let;
}
