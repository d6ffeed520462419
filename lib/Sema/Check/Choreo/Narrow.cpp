// Takes a choreographic value at a type with fewer holders.

#include "Check/Choreo/Narrow.h"

#include "Check/Choreo/Each.h"
#include "Check/Choreo/Send.h"
#include "Check/Choreo/Value.h"
#include "Check/Errors.h"
#include "Check/Inference.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

const ChoreoExpr *sema::makeNarrow(Context &ctx, const ChoreoExpr *expr,
                                   const Type *type) {
  if (ctx.unifier.resolve(expr->type) == ctx.unifier.resolve(type))
    return expr;
  auto *result = make<NarrowChoreo>(ctx, expr->range, type);
  result->operand = expr;
  return result;
}

/// The first part of `from` that is not held as `to` wants it, and what is
/// wanted.
static std::optional<std::pair<const LocatedType *, const LocatedType *>>
findMisplaced(const Type *from, const Type *to) {
  if (isa<LocatedType>(from) && isa<LocatedType>(to)) {
    const auto *found = cast<LocatedType>(from);
    const auto *wanted = cast<LocatedType>(to);
    if (!isInside(wanted->holders, found->holders) ||
        !keepsOwnValues(found, wanted))
      return std::pair(found, wanted);
  } else if (isa<TupleType>(from) && isa<TupleType>(to)) {
    for (auto [a, b] : llvm::zip(cast<TupleType>(from)->elements,
                                 cast<TupleType>(to)->elements))
      if (auto parts = findMisplaced(a, b))
        return parts;
  }
  return std::nullopt;
}

static void reportNotHeld(Context &ctx, const ChoreoExpr *expr,
                          const Type *type) {
  const Type *found = ctx.unifier.resolve(expr->type);
  auto misplaced = findMisplaced(found, ctx.unifier.resolve(type));
  assert(misplaced && "the types differ in their holders alone");
  LocationSet holders = misplaced->first->holders;
  LocationSet wanted = misplaced->second->holders;
  if (isInside(wanted, holders)) {
    reportNotShared(ctx, expr->range, misplaced->first);
    return;
  }
  bool isWhole = isa<LocatedType>(found);
  Diagnostic &error = report(ctx, Diag::NotHereExpected, expr->range,
                             isWhole ? "this value" : "a part of this value",
                             showHolders(holders), toString(wanted));
  if (!isWhole)
    error.note({}, "expected `" + show(ctx, type) + "`, found `" +
                       show(ctx, found) + "`");
  if (ctx.item->assignedLiteral.isValid() && wanted.isAll())
    explainBareLiteral(ctx, error, ctx.item->assignedLiteral, holders);
  else if (std::string send = suggestSend(ctx, holders, wanted); !send.empty())
    error.fix("send it with `" + send.substr(1) + "`",
              isWhole ? expr->range.after() : SourceRange(), send);
}

const ChoreoExpr *sema::narrow(Context &ctx, const ChoreoExpr *expr,
                               const Type *type) {
  if (!ctx.unifier.convert(expr->type, type)) {
    if (ctx.unifier.convertIgnoringHolders(expr->type, type))
      reportNotHeld(ctx, expr, type);
    else
      reportMismatch(ctx, expr->range, type, expr->type);
  }
  return makeNarrow(ctx, expr, type);
}
