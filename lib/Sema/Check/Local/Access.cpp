// Checks the expressions that name a part of a value.

#include "Check/Local/Access.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Expr.h"
#include "Check/Names.h"

using namespace lamfork;
using namespace lamfork::sema;

const Expr *sema::checkField(Context &ctx, const syntax::FieldExpr *expr) {
  const Expr *base = check(ctx, expr->base);
  const Type *type = requireKnown(ctx, base->type, base->range);
  if (type == ctx.errorType)
    return makeError(ctx, expr->range);

  StringRef name = expr->field.text;
  const auto *nominal = dyn_cast<NominalType>(type);
  const TypeDecl *decl = nominal ? nominal->decl : nullptr;
  auto isVisible = [&](StringRef field) {
    return !decl->isPrelude || ctx.item->syntax->isPrelude ||
           !field.starts_with("_");
  };
  auto found = ctx.fieldIndices.find({decl, name});
  if (found == ctx.fieldIndices.end() || !isVisible(name)) {
    Diagnostic &error = report(ctx, Diag::UnknownField, expr->field.range,
                               show(ctx, type), name);
    SpellChecker spelling(name);
    if (decl && decl->kind == TypeDecl::Kind::Struct &&
        ctx.errorCount <= maxSuggestions)
      for (const Field &field : decl->variants.front()->fields)
        if (isVisible(field.name))
          spelling.consider(field.name);
    suggest(ctx, error, expr->field, spelling);
    std::optional<Symbol> function = find(ctx, Namespace::Values, name);
    if (type->is(Type::Kind::Loc))
      error.hint("local code runs at one place; only a choreography can "
                 "compute at another");
    else if (error.hints.empty() && function &&
             (function->get<const FunctionDecl>() ||
              function->get<const Builtin>()))
      error.hint("there are no methods; call `" + name + "(...)`");
    return makeError(ctx, expr->range);
  }

  const Field *field = &decl->variants.front()->fields[found->second];
  mention(ctx, expr->field, {field, field->range});
  auto *result = make<FieldExpr>(
      ctx, expr->range, ctx.types.getFieldType(nominal, 0, found->second));
  result->base = base;
  result->index = found->second;
  return result;
}

const Expr *sema::checkIndex(Context &ctx, const syntax::IndexExpr *expr) {
  const Expr *base = check(ctx, expr->base);
  const Type *type = requireKnown(ctx, base->type, base->range);
  const auto *array = dyn_cast<ArrayType>(type);
  if (!array && type != ctx.stringType) {
    // The index is not checked: in `f[Int]` it is a type.
    Diagnostic &error =
        reportShape(ctx, base->range, "an array or a string", type);
    const auto *nominal = dyn_cast<NominalType>(type);
    if (isa<FunctionType>(type))
      error.hint("the type arguments of a local function are always inferred");
    else if (isa<TupleType>(type))
      error.hint("take a tuple apart with a pattern: `let (a, b) = t;`");
    else if (nominal && nominal->decl == ctx.program.preludeTypes.lookup("Map"))
      error.hint("use `lookup(m, key)` and `insert(m, key, value)`");
    return makeError(ctx, expr->range);
  }
  auto *result =
      make<IndexExpr>(ctx, expr->range, array ? array->element : ctx.intType);
  result->base = base;
  result->index = check(ctx, expr->index, ctx.intType);
  return result;
}
