// Checks the expressions that name a part of a value.

#include "Check/Local/Access.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Call.h"
#include "Check/Local/Conversion.h"
#include "Check/Local/Desugar.h"
#include "Check/Local/Expr.h"
#include "Check/Local/Loop.h"
#include "Check/Names.h"
#include "Check/Prelude.h"
#include "Check/UnknownName.h"

using namespace lamfork;
using namespace lamfork::sema;

/// Advises on `x.f` or `x.f(...)` where `f` is no field. `call` may be null.
static void adviseOnMethod(Context &ctx, Diagnostic &error,
                           const syntax::FieldExpr *expr,
                           const syntax::CallExpr *call) {
  StringRef name = expr->field.text;
  std::string function = findFunctionForMethod(ctx, name);
  if (name == "split" && call && call->args.size() == 1)
    function = "splitOn";
  if (function.empty()) {
    if (name == "unwrap" || name == "expect")
      error.hint(
          "take the value out with `match`, or with `?` to return early");
    else if (name == "clone" || name == "copy")
      error.hint("values never alias, so there is no need to copy one");
    else if (name == "iter" || name == "into_iter")
      error.hint("`for`, `map` and `fold` take the array itself");
    else if (name == "is_empty" || name == "isEmpty")
      error.hint("test `len(x) == 0`");
    else if (call)
      error.hint("there are no methods; a function takes the value as its "
                 "first argument");
    return;
  }
  std::string text =
      (function + "(" + ctx.sources.getText(expr->base->range)).str();
  if (call)
    for (const syntax::CallExpr::Argument &arg : call->args)
      text += ", " + ctx.sources.getText(arg.value->range).str();
  error.fix("there are no methods; call `" + function + "(...)`",
            call ? call->range : expr->range, text + ")");
}

const Expr *sema::checkField(Context &ctx, const syntax::FieldExpr *expr,
                             const syntax::CallExpr *call) {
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
  if (decl && decl->kind == TypeDecl::Kind::Struct &&
      isBeingCompleted(ctx, expr->field))
    for (const Field &field : decl->variants.front()->fields)
      if (isVisible(field.name))
        ctx.candidates.push_back(
            {{field.name, expr->field.range}, {&field, field.range}});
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
    suggest(error, expr->field, spelling);

    if (type->is(Type::Kind::Loc))
      error.hint("local code runs at one place; only a choreography can "
                 "compute at another");
    else if (error.hints.empty())
      adviseOnMethod(ctx, error, expr, call);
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
  if (isPreludeType(type, "Map")) {
    ArrayRef<GenericArg> keyAndValue = cast<NominalType>(type)->args;
    makeFunction(ctx, getPreludeFunction(ctx, "_getMap"), expr->range,
                 keyAndValue);
    auto *result = make<IndexExpr>(ctx, expr->range, keyAndValue.back().type);
    result->base = base;
    result->index = check(ctx, expr->index, keyAndValue.front().type);
    result->isKey = true;
    return result;
  }

  const auto *array = dyn_cast<ArrayType>(type);
  if (!array && type != ctx.stringType) {
    // The index is not checked: in `f[Int]` it is a type.
    Diagnostic &error =
        reportShape(ctx, base->range, "an array, a string or a map", type);
    const auto *function = dyn_cast<FunctionExpr>(base);
    if (function && function->decl->choreography)
      error.hint("in local code the running location plays the `loc` "
                 "parameter; leave the brackets out");
    else if (isa<FunctionType>(type))
      error.hint("the type arguments of a local function are always inferred");
    else if (isa<TupleType>(type))
      error.hint("a tuple's members are `t.0`, `t.1` and so on");
    return makeError(ctx, expr->range);
  }
  auto *result =
      make<IndexExpr>(ctx, expr->range, array ? array->element : ctx.intType);
  result->base = base;
  result->index = convertInteger(
      ctx,
      check(
          ctx, expr->index,
          Expectation::hint(ctx.unifier.makeUnknown(expr->range, ctx.intType))),
      ctx.intType);
  return result;
}

const Expr *sema::checkMember(Context &ctx, const syntax::MemberExpr *expr) {
  const Expr *base = check(ctx, expr->base);
  const Type *type = requireKnown(ctx, base->type, base->range);
  if (type == ctx.errorType)
    return makeError(ctx, expr->range);
  const auto *tuple = dyn_cast<TupleType>(type);
  StringRef digits = expr->member.text;
  unsigned index = 0;
  if (!tuple || digits.getAsInteger(10, index) ||
      index >= tuple->elements.size()) {
    Diagnostic &error = report(ctx, Diag::UnknownField, expr->member.range,
                               show(ctx, type), digits);
    if (tuple && !tuple->isUnit())
      error.hint("its members are 0 to " +
                 llvm::Twine(tuple->elements.size() - 1));
    else if (isa<ArrayType>(type))
      error.hint("an element is written `xs[" + digits + "]`");
    return makeError(ctx, expr->range);
  }
  auto *result = make<FieldExpr>(ctx, expr->range, tuple->elements[index]);
  result->base = base;
  result->index = index;
  return result;
}

const Expr *sema::checkSlice(Context &ctx, const syntax::SliceExpr *expr,
                             Expectation expected) {
  SourceRange range = expr->range;
  const Expr *base = check(ctx, expr->base, Expectation::hint(expected.type));
  const Expr *low = nullptr;
  const Expr *high = nullptr;
  if (expr->low && expr->high) {
    std::tie(low, high) = checkRange(ctx, expr->low, expr->high);
  } else {
    low = expr->low ? check(ctx, expr->low) : nullptr;
    high = expr->high ? check(ctx, expr->high) : nullptr;
  }
  const Type *type = requireKnown(ctx, base->type, base->range);
  const auto *array = dyn_cast<ArrayType>(type);
  if (!array && type != ctx.stringType) {
    reportShape(ctx, base->range, "an array or a string", type);
    return makeError(ctx, range);
  }

  StringRef suffix = array ? "Array" : "String";
  SmallVector<GenericArg, 1> generics;
  if (array)
    generics.push_back(array->element);
  if (!low) {
    auto *zero = make<IntExpr>(ctx, range, ctx.intType);
    zero->value = 0;
    low = zero;
  }
  low = convertInteger(ctx, low, ctx.intType);
  if (high)
    return makePreludeCall(ctx, range, "_slice" + suffix, generics,
                           {base, low, convertInteger(ctx, high, ctx.intType)});
  auto [pattern, whole] = makeTemporary(ctx, type, base->range);
  high = makePreludeCall(ctx, range, "_len" + suffix, generics,
                         makeRead(ctx, whole, range));
  return makeBlock(ctx, range, makeLet(ctx, pattern, base),
                   makePreludeCall(ctx, range, "_slice" + suffix, generics,
                                   {makeRead(ctx, whole, range), low, high}));
}
