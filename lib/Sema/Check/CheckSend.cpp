// Checks sends and selects, and finds the sender of a value.

#include "Check/ChoreoChecker.h"

using namespace lamfork;
using namespace lamfork::sema;

const Binder *ChoreoChecker::resolveSender(const ChoreoExpr *value,
                                           LocationSet holders,
                                           syntax::Name from,
                                           SourceRange keyword,
                                           SourceRange insertFrom) {
  if (from) {
    const Binder *sender = resolveLocation(from, "a sender");
    if (!sender || isInside(sender, holders))
      return sender;
    Diagnostic &error = report(Diag::NotHereSender, from.range, from.text,
                               showHolders(holders));
    if (const Binder *holder = pickSender(holders))
      error.fix("send it from `" + holder->name + "`", from.range,
                holder->name);
    return nullptr;
  }
  if (const Binder *only = getOnlyLocation(holders))
    return only;
  if (holders.isEmpty()) {
    report(Diag::NotHereNobody, keyword)
        .note(value->range, "branches keep only the holders that they share");
    return nullptr;
  }

  Diagnostic &error = report(Diag::AmbiguousSender, keyword, toString(holders));
  const Binder *example = pickSender(
      holders.isAll()
          ? types.getSet(item->presence.getNamedPresent(program.locations))
          : holders);
  if (SourceRange literal = findBareLiteral(value); literal.isValid())
    explainBareLiteral(error, literal,
                       example ? types.getSet(example) : LocationSet());
  if (example)
    error.fix("say who sends it", insertFrom, " from " + example->name);
  else
    error.hint("a set cannot send; pick a member with `let loc`");
  return nullptr;
}

const ChoreoExpr *ChoreoChecker::checkSend(const syntax::SendExpr *expr,
                                           Expectation expected) {
  const auto *wanted = getExpected<LocatedType>(expected);
  const Type *hint = wanted                       ? wanted->local
                     : expected.type == errorType ? errorType
                                                  : nullptr;
  auto [value, type] = checkLocated(expr->value, hint);
  std::optional<LocationSet> recipients =
      resolveFiniteSet(expr->recipients, "the recipients");
  if (!type || !recipients)
    return makeChoreoError(expr->range);

  auto *send = make<SendChoreo>(
      expr->range,
      types.getLocated(type->local, types.unite(type->holders, *recipients)));
  send->value = value;
  send->recipients = *recipients;
  send->arrowRange = expr->arrow;
  send->sender = resolveSender(value, type->holders, expr->from, expr->arrow,
                               expr->recipients.range.after());
  if (send->sender)
    checkMessage(send->sender, *recipients, expr->arrow);
  return send;
}

const ChoreoExpr *ChoreoChecker::checkSelect(const syntax::SelectExpr *expr) {
  const Binder *sender = resolveLocation(expr->sender, "a sender");
  std::optional<LocationSet> recipients =
      resolveFiniteSet(expr->recipients, "the recipients");
  if (!sender || !recipients)
    return makeChoreoError(expr->range);
  checkMessage(sender, *recipients, expr->range);
  auto *select = make<SelectChoreo>(expr->range, unitType);
  select->sender = sender;
  select->label = expr->label.text;
  select->recipients = *recipients;
  return select;
}
