// Checks local blocks and their `let` statements.

#include "Check/Local/Block.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Expr.h"
#include "Check/Names.h"
#include "Check/Pattern.h"
#include "Check/TypeExpr.h"

using namespace lamfork;
using namespace lamfork::sema;

static bool neverYields(Context &ctx, const syntax::Expr *expr) {
  if (isa<syntax::ReturnExpr, syntax::BreakExpr, syntax::ContinueExpr>(expr))
    return true;
  const auto *call = dyn_cast<syntax::CallExpr>(expr);
  const auto *name = call ? dyn_cast<syntax::NameExpr>(call->callee) : nullptr;
  return name && name->name.text == "panic" &&
         find(ctx, Namespace::Values, "panic")->get<const Builtin>();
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
      statements.push_back(check(ctx, statement));
  }
  const Expr *result = last ? check(ctx, last, expected) : nullptr;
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
