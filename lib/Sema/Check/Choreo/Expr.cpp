// Checks a choreographic expression of any form.

#include "Check/Choreo/Expr.h"

#include "Check/Choreo/Block.h"
#include "Check/Choreo/Branch.h"
#include "Check/Choreo/Call.h"
#include "Check/Choreo/Closure.h"
#include "Check/Choreo/Compute.h"
#include "Check/Choreo/Each.h"
#include "Check/Choreo/Fork.h"
#include "Check/Choreo/LetName.h"
#include "Check/Choreo/Loop.h"
#include "Check/Choreo/Narrow.h"
#include "Check/Choreo/Send.h"
#include "Check/Choreo/Value.h"
#include "Check/Choreo/Variable.h"
#include "Check/Errors.h"
#include "Check/Inference.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace lamfork;
using namespace lamfork::sema;

using SyntaxKind = syntax::Expr::Kind;

static const ChoreoExpr *inferChoreo(Context &ctx, const syntax::Expr *expr,
                                     Expectation expected) {
  switch (expr->kind) {
  case SyntaxKind::Int:
  case SyntaxKind::Float:
  case SyntaxKind::Bool:
  case SyntaxKind::String:
  case SyntaxKind::Unary:
    return checkChoreoLiteral(ctx, expr, expected);
  case SyntaxKind::Interpolation:
    return checkCompute(ctx, expr->range, {{}, {}, /*isAll=*/true}, expr, {});
  case SyntaxKind::Compute: {
    const auto *compute = cast<syntax::ComputeExpr>(expr);
    return checkCompute(ctx, expr->range, compute->where, compute->body,
                        expected, compute->isEach);
  }
  case SyntaxKind::Name:
    return checkChoreoName(ctx, cast<syntax::NameExpr>(expr), expected);
  case SyntaxKind::Tuple:
    return checkChoreoTuple(ctx, cast<syntax::TupleExpr>(expr), expected);
  case SyntaxKind::Call:
  case SyntaxKind::Instantiate:
    return checkApplication(ctx, expr, expected);
  case SyntaxKind::Closure: {
    const auto *closure = cast<syntax::ClosureExpr>(expr);
    return closure->name ? checkNamedClosure(ctx, closure)
                         : checkClosure(ctx, closure);
  }
  case SyntaxKind::Send:
    return checkSend(ctx, cast<syntax::SendExpr>(expr), expected);
  case SyntaxKind::Block:
    return checkChoreoBlock(ctx, cast<syntax::BlockExpr>(expr), expected);
  case SyntaxKind::If:
    return checkChoreoIf(ctx, cast<syntax::IfExpr>(expr), expected);
  case SyntaxKind::Match:
    return checkChoreoMatch(ctx, cast<syntax::MatchExpr>(expr), expected);
  case SyntaxKind::Let:
    return checkChoreoLet(ctx, cast<syntax::LetExpr>(expr));
  case SyntaxKind::Assign:
    return checkChoreoAssign(ctx, cast<syntax::AssignExpr>(expr));
  case SyntaxKind::Fork:
    return checkFork(ctx, cast<syntax::ForkExpr>(expr));
  case SyntaxKind::LetName:
    return checkLetName(ctx, cast<syntax::LetNameExpr>(expr));
  case SyntaxKind::Select:
    return checkSelect(ctx, cast<syntax::SelectExpr>(expr));
  case SyntaxKind::While:
    return checkChoreoWhile(ctx, cast<syntax::WhileExpr>(expr));
  case SyntaxKind::For:
    return checkChoreoFor(ctx, cast<syntax::ForExpr>(expr));
  case SyntaxKind::Error:
  case SyntaxKind::Array:
  case SyntaxKind::Binary:
  case SyntaxKind::Index:
  case SyntaxKind::Slice:
  case SyntaxKind::Field:
  case SyntaxKind::Member:
  case SyntaxKind::Try:
  case SyntaxKind::Lambda:
  case SyntaxKind::Return:
  case SyntaxKind::Break:
  case SyntaxKind::Continue:
    break;
  }
  assert(ctx.item->syntax->isBroken &&
         "only a syntax error leaves a local form here");
  return makeChoreoError(ctx, expr->range);
}

const ChoreoExpr *sema::checkChoreo(Context &ctx, const syntax::Expr *expr,
                                    Expectation expected) {
  llvm::SaveAndRestore deeper(ctx.depth, ctx.depth + 1);
  const ChoreoExpr *result = inferChoreo(ctx, expr, expected);
  return expected.isRequired ? narrow(ctx, result, expected.type) : result;
}

const ChoreoExpr *sema::makeChoreoError(Context &ctx, SourceRange range) {
  ctx.item->hasErrors = true;
  ++ctx.errorCount;
  return make<NodeOf<ChoreoExpr, ChoreoExpr::Kind::Error>>(ctx, range,
                                                           ctx.errorType);
}

std::pair<const ChoreoExpr *, const LocatedType *>
sema::checkLocated(Context &ctx, const syntax::Expr *expr, const Type *hint,
                   bool mayBeEach) {
  // With no holders, the hint says nothing about where the value is.
  const ChoreoExpr *result = checkChoreo(
      ctx, expr,
      Expectation::hint(hint ? ctx.types.getLocated(hint, {}) : nullptr));
  const auto *type = dyn_cast<LocatedType>(ctx.unifier.resolve(result->type));
  if (!type)
    reportShape(ctx, expr->range, "a value of a type `T@S`", result->type);
  if (type && type->isEach && !mayBeEach) {
    reportNotShared(ctx, expr->range, type);
    return {makeChoreoError(ctx, expr->range), nullptr};
  }
  return {result, type};
}

const ChoreoExpr *sema::checkLocatedAs(Context &ctx, const syntax::Expr *expr,
                                       const Type *local) {
  auto [result, type] = checkLocated(ctx, expr, local);
  return requireLocatedAs(ctx, result, type, local);
}

const ChoreoExpr *sema::requireLocatedAs(Context &ctx, const ChoreoExpr *expr,
                                         const LocatedType *type,
                                         const Type *local) {
  if (type && ctx.unifier.convert(type->local, local))
    return expr;
  if (type)
    reportMismatch(ctx, expr->range, ctx.types.getLocated(local, type->holders),
                   type);
  return makeChoreoError(ctx, expr->range);
}
