// Checks `let loc` and `let locset`.

#include "Check/Choreo/LetName.h"

#include "Check/Choreo/Expr.h"
#include "Check/Choreo/Send.h"
#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Names.h"

using namespace lamfork;
using namespace lamfork::sema;

const ChoreoExpr *sema::checkLetName(Context &ctx,
                                     const syntax::LetNameExpr *expr) {
  auto [value, located] = checkLocated(ctx, expr->value);
  const Type *local =
      located ? requireKnown(ctx, located->local, value->range) : ctx.errorType;
  if (!local->is(expr->isSet ? Type::Kind::LocSet : Type::Kind::Loc)) {
    reportShape(ctx, value->range, expr->isSet ? "a `LocSet`" : "a `Loc`",
                local);
    declare(ctx, Namespace::Values, expr->name, Symbol());
    return makeChoreoError(ctx, expr->range);
  }

  Binder *name = ctx.types.makeBinder(expr->isSet ? Binder::Kind::LetLocSet
                                                  : Binder::Kind::LetLoc,
                                      expr->name.text, expr->name.range);
  name->bound = cast<NameType>(local)->bound;
  LocationSet untold =
      ctx.types.filter(name->bound, [&](const Binder *candidate) {
        return !isInside(candidate, located->holders);
      });
  if (!untold.isEmpty()) {
    Diagnostic &error = report(ctx, Diag::CandidateNotTold, expr->range,
                               toString(untold), name->name);
    error.note(value->range, "this has type `" + show(ctx, located) + "`");
    if (std::string send = suggestSend(ctx, located->holders, untold);
        !send.empty())
      error.fix("send the choice to every candidate", value->range.after(),
                send);
  }
  ctx.item->presence.addLetName(name,
                                ctx.types.unite(located->holders, untold));
  ctx.item->bindings[name] = expr;
  declare(ctx, name);

  auto *let = make<LetNameChoreo>(ctx, expr->range, ctx.unitType);
  let->name = name;
  let->value = value;
  return let;
}
