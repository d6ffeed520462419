// Checks the choreographic values that take no step: literals, names and
// tuples.

#include "Check/Choreo/Value.h"

#include "Check/Choreo/Call.h"
#include "Check/Choreo/Expr.h"
#include "Check/Choreo/Team.h"
#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Constant.h"
#include "Check/Local/Literal.h"
#include "Check/Names.h"
#include "Check/Sets.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

static const ChoreoExpr *makeLiteral(Context &ctx, const Expr *value) {
  auto *literal = make<LiteralChoreo>(
      ctx, value->range, ctx.types.getLocated(value->type, LocationSet::all()));
  literal->value = value;
  return literal;
}

static const ChoreoExpr *checkItemValue(Context &ctx, const ChoreoDecl *decl,
                                        SourceRange range) {
  if (decl->type->hasError || !requireFiniteTeam(ctx, decl->type, range))
    return makeChoreoError(ctx, range);
  requirePresent(ctx, ctx.types.remove(decl->team, decl->generics), range,
                 "take part");
  recordUse(ctx, decl, range);
  auto *result = make<ItemChoreo>(ctx, range, decl->type);
  result->decl = decl;
  return result;
}

const ChoreoExpr *sema::checkChoreoName(Context &ctx,
                                        const syntax::NameExpr *expr,
                                        Expectation expected) {
  Symbol symbol = lookUp(ctx, Namespace::Values, expr->name, "name");
  if (const auto *variable = symbol.get<const Variable>()) {
    capture(ctx, variable);
    auto *result = make<VariableChoreo>(ctx, expr->range, variable->type);
    result->variable = variable;
    return result;
  }
  if (auto *constant = symbol.get<Constant>())
    return makeLiteral(ctx, useConstant(ctx, *constant, expr->range));
  if (const auto *decl = symbol.get<const ChoreoDecl>())
    return checkItemValue(ctx, decl, expr->range);
  const auto *variant = symbol.get<const Variant>();
  if (variant && variant->parent->kind == TypeDecl::Kind::ChoreoEnum)
    return constructChoreo(ctx, {expr->range, expr, {}, std::nullopt, expected},
                           variant);

  Diagnostic &error = reportMisuse(ctx, Diag::WrongUse, expr->name, symbol,
                                   "a choreographic value");
  const auto *located = getExpected<LocatedType>(ctx, expected);
  LocationSet example = located ? located->holders : LocationSet();
  if (example.getNames().empty())
    example = ctx.types.getSet(
        ArrayRef(ctx.item->presence.getNamedPresent(ctx.program.locations))
            .take_front());
  if (!example.isEmpty())
    error.fix("say where to evaluate it", expr->name.getWholeRange().before(),
              toString(example) + ".");
  return makeChoreoError(ctx, expr->range);
}

const ChoreoExpr *sema::checkChoreoTuple(Context &ctx,
                                         const syntax::TupleExpr *expr,
                                         Expectation expected) {
  SmallVector<const ChoreoExpr *> elements;
  SmallVector<const Type *> elementTypes;
  for (auto [element, wanted] :
       llvm::zip_equal(expr->elements,
                       expectElements(ctx, expected, expr->elements.size()))) {
    elements.push_back(checkChoreo(ctx, element, wanted));
    elementTypes.push_back(elements.back()->type);
  }
  auto *tuple =
      make<TupleChoreo>(ctx, expr->range, ctx.types.getTuple(elementTypes));
  tuple->elements = ctx.program.arena.copy(elements);
  return tuple;
}

SourceRange sema::findBareLiteral(Context &ctx, const ChoreoExpr *expr) {
  if (const auto *variable = dyn_cast<VariableChoreo>(expr))
    return ctx.item->bareLiterals.lookup(variable->variable);
  if (const auto *tuple = dyn_cast<TupleChoreo>(expr))
    for (const ChoreoExpr *element : tuple->elements)
      if (SourceRange range = findBareLiteral(ctx, element); range.isValid())
        return range;
  return isa<LiteralChoreo>(expr) ? expr->range : SourceRange();
}

void sema::explainBareLiteral(Context &ctx, Diagnostic &error,
                              SourceRange literal, LocationSet better) {
  error.note(literal, "a bare literal or constant is held by `all`");
  if (better.getNames().empty())
    return;
  std::string text = ctx.sources.getText(literal).str();
  if (text.front() == '-')
    text = "(" + text + ")";
  text = toString(better) + "." + text;
  error.fix("give it a location: `" + text + "`", literal, text);
}

const ChoreoExpr *sema::checkChoreoLiteral(Context &ctx,
                                           const syntax::Expr *expr,
                                           Expectation expected) {
  if (const auto *negation = dyn_cast<syntax::UnaryExpr>(expr);
      negation && !isNumberLiteral(expr)) {
    reportShape(ctx, negation->operand->range, "a number",
                checkLiteral(ctx, negation->operand)->type);
    return makeChoreoError(ctx, expr->range);
  }
  const Type *wanted = expected.type
                           ? stripHolders(ctx.unifier.resolve(expected.type))
                           : nullptr;
  return makeLiteral(ctx, checkLiteral(ctx, expr, wanted));
}
