// Checks a local expression of any form.

#include "Check/Local/Expr.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Access.h"
#include "Check/Local/Aggregate.h"
#include "Check/Local/Assign.h"
#include "Check/Local/Block.h"
#include "Check/Local/Branch.h"
#include "Check/Local/Call.h"
#include "Check/Local/Lambda.h"
#include "Check/Local/Literal.h"
#include "Check/Local/Loop.h"
#include "Check/Local/Name.h"
#include "Check/Local/Operator.h"
#include "Check/Local/Return.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace lamfork;
using namespace lamfork::sema;

using SyntaxKind = syntax::Expr::Kind;

static const Expr *infer(Context &ctx, const syntax::Expr *expr,
                         Expectation expected) {
  auto diverge = [&] { return ctx.unifier.makeUnknown(expr->range, true); };
  switch (expr->kind) {
  case SyntaxKind::Int:
  case SyntaxKind::Float:
  case SyntaxKind::Bool:
  case SyntaxKind::String:
  case SyntaxKind::Interpolation:
    return checkLiteral(ctx, expr, expected.type);
  case SyntaxKind::Name:
    return checkName(ctx, cast<syntax::NameExpr>(expr), expected);
  case SyntaxKind::Tuple:
    return checkTuple(ctx, cast<syntax::TupleExpr>(expr), expected);
  case SyntaxKind::Array:
    return checkArray(ctx, cast<syntax::ArrayExpr>(expr), expected);
  case SyntaxKind::Field:
    return checkField(ctx, cast<syntax::FieldExpr>(expr));
  case SyntaxKind::Index:
    return checkIndex(ctx, cast<syntax::IndexExpr>(expr));
  case SyntaxKind::Member:
    return checkMember(ctx, cast<syntax::MemberExpr>(expr));
  case SyntaxKind::Slice:
    return checkSlice(ctx, cast<syntax::SliceExpr>(expr), expected);
  case SyntaxKind::Try:
    return checkTry(ctx, cast<syntax::TryExpr>(expr));
  case SyntaxKind::Unary:
    return checkUnary(ctx, cast<syntax::UnaryExpr>(expr), expected);
  case SyntaxKind::Binary:
    return checkBinary(ctx, cast<syntax::BinaryExpr>(expr), expected);
  case SyntaxKind::Call:
    return checkCall(ctx, cast<syntax::CallExpr>(expr), expected);
  case SyntaxKind::Lambda:
    return checkLambda(ctx, cast<syntax::LambdaExpr>(expr), expected);
  case SyntaxKind::Block:
    return checkBlock(ctx, cast<syntax::BlockExpr>(expr), expected);
  case SyntaxKind::If:
    return checkIf(ctx, cast<syntax::IfExpr>(expr), expected);
  case SyntaxKind::Match:
    return checkMatch(ctx, cast<syntax::MatchExpr>(expr), expected);
  case SyntaxKind::Return:
    return checkReturn(ctx, cast<syntax::ReturnExpr>(expr));
  case SyntaxKind::Break:
    return make<BreakExpr>(ctx, expr->range, diverge());
  case SyntaxKind::Continue:
    return make<ContinueExpr>(ctx, expr->range, diverge());
  case SyntaxKind::Let:
    return checkLet(ctx, cast<syntax::LetExpr>(expr));
  case SyntaxKind::Assign:
    return checkAssign(ctx, cast<syntax::AssignExpr>(expr));
  case SyntaxKind::While:
    return checkWhile(ctx, cast<syntax::WhileExpr>(expr));
  case SyntaxKind::For:
    return checkFor(ctx, cast<syntax::ForExpr>(expr));
  case SyntaxKind::Error:
    return makeError(ctx, expr->range);
  case SyntaxKind::Compute:
  case SyntaxKind::Instantiate:
  case SyntaxKind::Send:
  case SyntaxKind::Closure:
  case SyntaxKind::Fork:
  case SyntaxKind::LetName:
  case SyntaxKind::Select:
    break;
  }
  llvm_unreachable("the parser keeps a choreography's forms out of local code");
}

const Expr *sema::check(Context &ctx, const syntax::Expr *expr,
                        Expectation expected) {
  llvm::SaveAndRestore deeper(ctx.depth, ctx.depth + 1);
  const Expr *result = infer(ctx, expr, expected);
  if (expected.isRequired)
    coerce(ctx, result, expected.type);
  return result;
}

void sema::coerce(Context &ctx, const Expr *expr, const Type *type) {
  if (!ctx.unifier.convert(expr->type, type))
    reportMismatch(ctx, expr->range, type, expr->type);
}

const Expr *sema::makeError(Context &ctx, SourceRange range) {
  ctx.item->hasErrors = true;
  ++ctx.errorCount;
  return make<NodeOf<Expr, Expr::Kind::Error>>(ctx, range, ctx.errorType);
}

const Expr *sema::check(Context &ctx, const syntax::Expr *expr,
                        const Type *required) {
  return check(ctx, expr, Expectation::require(required));
}
