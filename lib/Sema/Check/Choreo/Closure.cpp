// Checks the bodies of choreographies, and nested ones.

#include "Check/Choreo/Closure.h"

#include "Check/Choreo/Each.h"
#include "Check/Choreo/Expr.h"
#include "Check/Choreo/Team.h"
#include "Check/Generics.h"
#include "Check/Inference.h"
#include "Check/Names.h"
#include "Check/Sets.h"
#include "Check/Signatures.h"

using namespace lamfork;
using namespace lamfork::sema;

void sema::checkChoreoBody(Context &ctx, const syntax::Signature &signature,
                           const syntax::Expr *body, ChoreoDecl *decl) {
  Frame &frame = ctx.item->frames.back();
  frame.decl = decl;
  frame.signature = &signature;
  frame.isLost |= decl->type->hasError;
  // Defining a choreography is not a step.
  size_t stepCount = ctx.item->steps.size();
  ctx.item->presence.enter(decl, ctx.types.getBinderCount());
  decl->body = body ? checkChoreo(ctx, body, Expectation::require(decl->result))
                    : makeCollective(ctx, decl);
  ctx.item->presence.leave();
  ctx.item->steps.resize(stepCount);
}

const ChoreoExpr *sema::checkClosure(Context &ctx,
                                     const syntax::ClosureExpr *expr) {
  auto *decl = ctx.program.arena.make<ChoreoDecl>();
  decl->name = expr->name.text;
  decl->range = expr->name ? expr->name.range : expr->range;
  decl->id = ctx.choreoCount++;
  SourceRange head = expr->range.to(expr->signature.range);

  // Its own name is outside its parameters, which may shadow it.
  ScopeGuard outer(ctx);
  unsigned firstVariable = ctx.item->variableCount;
  Variable *self =
      expr->name ? makeVariable(ctx, expr->name, ctx.errorType) : nullptr;
  if (self)
    declare(ctx, self);
  ScopeGuard scope(ctx);
  decl->generics =
      resolveGenerics(ctx, expr->signature.generics, Layer::Choreo, scope);
  resolveChoreoSignature(ctx, expr->signature, decl);
  for (const Variable *param : decl->params)
    declare(ctx, param, &scope);

  bool isValid =
      !decl->type->hasError && requireFiniteTeam(ctx, decl->type, head);
  if (isValid)
    requirePresent(ctx, ctx.types.remove(decl->team, decl->generics), head,
                   "take part");
  auto *closure = make<ClosureChoreo>(ctx, expr->range,
                                      isValid ? decl->type : ctx.errorType);
  if (self)
    self->type = closure->type;

  Frame &frame = pushFrame(ctx, Frame::Kind::Choreo);
  frame.firstVariable = firstVariable;
  frame.isLost = !isValid;
  checkChoreoBody(ctx, expr->signature, expr->body, decl);
  closure->decl = decl;
  closure->self = self;
  closure->captures = ctx.program.arena.copy(frame.captures.getArrayRef());
  ctx.item->frames.pop_back();
  return closure;
}

const ChoreoExpr *sema::checkNamedClosure(Context &ctx,
                                          const syntax::ClosureExpr *expr) {
  auto *let = make<LetChoreo>(ctx, expr->range, ctx.unitType);
  let->value = checkClosure(ctx, expr);
  auto *bind = make<BindPattern>(ctx, expr->name.range, let->value->type);
  bind->variable = makeVariable(ctx, expr->name, let->value->type);
  declare(ctx, bind->variable);
  let->pattern = bind;
  return let;
}
