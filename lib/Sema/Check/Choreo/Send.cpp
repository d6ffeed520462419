// Checks sends and selects, and finds the sender of a value.

#include "Check/Choreo/Send.h"

#include "Check/Choreo/Each.h"
#include "Check/Choreo/Expr.h"
#include "Check/Choreo/Narrow.h"
#include "Check/Choreo/Team.h"
#include "Check/Choreo/Value.h"
#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Sets.h"

using namespace lamfork;
using namespace lamfork::sema;

/// A holder that is one location, or null.
static const Binder *pickSender(LocationSet holders) {
  for (const Binder *name : holders.getNames())
    if (name->isLocation())
      return name;
  return nullptr;
}

const Binder *sema::resolveSender(Context &ctx, const ChoreoExpr *value,
                                  LocationSet holders, syntax::Name from,
                                  SourceRange keyword, SourceRange insertFrom) {
  if (from) {
    const Binder *sender = resolveLocation(ctx, from, "a sender");
    if (!sender || isInside(sender, holders))
      return sender;
    Diagnostic &error = report(ctx, Diag::NotHereSender, from.range, from.text,
                               showHolders(holders));
    if (const Binder *holder = pickSender(holders))
      error.fix("send it from `" + holder->name + "`", from.range,
                holder->name);
    return nullptr;
  }
  if (const Binder *only = getOnlyLocation(holders))
    return only;
  if (holders.isEmpty()) {
    report(ctx, Diag::NotHereNobody, keyword)
        .note(value->range, "branches keep only the holders that they share");
    return nullptr;
  }

  Diagnostic &error =
      report(ctx, Diag::AmbiguousSender, keyword, toString(holders));
  const Binder *example = pickSender(
      holders.isAll() ? ctx.types.getSet(ctx.item->presence.getNamedPresent(
                            ctx.program.locations))
                      : holders);
  if (SourceRange literal = findBareLiteral(ctx, value); literal.isValid())
    explainBareLiteral(ctx, error, literal,
                       example ? ctx.types.getSet(example) : LocationSet());
  if (example)
    error.fix("say who sends it", insertFrom, " from " + example->name);
  else
    error.hint("a set cannot send; pick a member with `let loc`");
  return nullptr;
}

const ChoreoExpr *sema::checkSend(Context &ctx, const syntax::SendExpr *expr,
                                  Expectation expected) {
  const auto *wanted = getExpected<LocatedType>(ctx, expected);
  const Type *hint = wanted                           ? wanted->local
                     : expected.type == ctx.errorType ? ctx.errorType
                                                      : nullptr;
  auto [value, type] = checkLocated(ctx, expr->value, hint, /*mayBeEach=*/true);
  std::optional<LocationSet> recipients =
      resolveFiniteSet(ctx, expr->recipients, "the recipients");
  if (!type || !recipients)
    return makeChoreoError(ctx, expr->range);

  if (type->isEach) {
    if (!expr->from) {
      reportNotShared(ctx, expr->value->range, type)
          .hint("a member `m` sends its own value with `from m`");
      return makeChoreoError(ctx, expr->range);
    }
    const Binder *member =
        resolveSender(ctx, value, type->holders, expr->from, expr->arrow, {});
    if (!member)
      return makeChoreoError(ctx, expr->range);
    type = cast<LocatedType>(
        ctx.types.getLocated(type->local, ctx.types.getSet(member)));
    value = makeNarrow(ctx, value, type);
  }

  auto *send = make<SendChoreo>(
      ctx, expr->range,
      ctx.types.getLocated(type->local,
                           ctx.types.unite(type->holders, *recipients)));
  send->value = value;
  send->recipients = *recipients;
  send->arrowRange = expr->arrow;
  send->sender = resolveSender(ctx, value, type->holders, expr->from,
                               expr->arrow, expr->recipients.range.after());
  if (send->sender)
    checkMessage(ctx, send->sender, *recipients, expr->arrow);
  return send;
}

const ChoreoExpr *sema::checkSelect(Context &ctx,
                                    const syntax::SelectExpr *expr) {
  const Binder *sender = resolveLocation(ctx, expr->sender, "a sender");
  std::optional<LocationSet> recipients =
      resolveFiniteSet(ctx, expr->recipients, "the recipients");
  if (!sender || !recipients)
    return makeChoreoError(ctx, expr->range);
  checkMessage(ctx, sender, *recipients, expr->range);
  auto *select = make<SelectChoreo>(ctx, expr->range, ctx.unitType);
  select->sender = sender;
  select->label = expr->label.text;
  select->recipients = *recipients;
  return select;
}

void sema::checkMessage(Context &ctx, const Binder *sender,
                        LocationSet recipients, SourceRange action) {
  LocationSet from = ctx.types.getSet(sender);
  if (!takeStep(ctx, from, action, "send") ||
      !takeStep(ctx, recipients, action, "receive"))
    return;
  for (const Binder *recipient : recipients.getNames())
    if (!requireKnows(ctx, from, recipient, action, "it sends to"))
      return;
  requireKnows(ctx, recipients, sender, action, "it receives from");
}

std::string sema::suggestSend(Context &ctx, LocationSet holders,
                              LocationSet wanted) {
  const Binder *sender = pickSender(holders);
  LocationSet missing = ctx.types.filter(
      wanted, [&](const Binder *name) { return !isInside(name, holders); });
  if (!sender || !missing.isFinite() || missing.isEmpty())
    return "";
  return " ~> " + toString(missing) +
         (getOnlyLocation(holders) ? "" : " from " + sender->name.str());
}

void sema::reportVariableNotHere(Context &ctx, const Variable *variable,
                                 SourceRange use, LocationSet where) {
  LocationSet holders = ctx.types.getOwners(variable->type);
  LocationSet missing = ctx.types.filter(
      where, [&](const Binder *name) { return !isInside(name, holders); });
  Diagnostic &error = report(ctx, Diag::NotHereVariable, use, variable->name,
                             showHolders(holders), toString(missing));
  error.note(variable->range, "`" + variable->name + "` has type `" +
                                  show(ctx, variable->type) + "`");
  std::string send = suggestSend(ctx, holders, where);
  if (send.empty()) {
    if (where.isAll())
      error.hint("only a value at `all` can be used there; compute at " +
                 showHolders(holders) + " instead");
    return;
  }
  // Shadowing a `var` would break its assignments.
  std::string name = variable->name.str();
  std::string let = "let " + name + " = " + name + send + ";";
  if (variable->isMutable || variable->range.begin > ctx.item->statement.begin)
    error.hint("send it first: `" + name + send + "`");
  else
    error.fix("send it first: `" + let + "`", ctx.item->statement.before(),
              let + " ");
}
