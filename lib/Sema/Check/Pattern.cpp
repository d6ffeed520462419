// Checks the patterns of both layers.

#include "Check/Pattern.h"

#include "Analysis/Exhaustiveness.h"
#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Literal.h"
#include "Check/Names.h"
#include "Types/GenericSolver.h"
#include "lamfork/Sema/Walk.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

/// A part of a located value is located where the whole is.
static const Type *locateLike(const Type *part, const Type *whole,
                              TypeContext &types) {
  const auto *located = dyn_cast<LocatedType>(whole);
  return located ? types.getLocated(part, located->holders, located->isEach)
                 : part;
}

/// Declares the variables of a pattern that does not fit its value.
static const Pattern *skipPattern(Context &ctx, const syntax::Pattern *pattern,
                                  const ScopeGuard &scope) {
  for (const syntax::Pattern *element : pattern->elements)
    checkPattern(ctx, element, ctx.errorType, scope);
  return make<WildcardPattern>(ctx, pattern->range, ctx.errorType);
}

static const Pattern *checkTuplePattern(Context &ctx,
                                        const syntax::Pattern *pattern,
                                        const Type *type,
                                        const ScopeGuard &scope) {
  size_t size = pattern->elements.size();
  const Type *value = stripHolders(type);
  if (const auto *unknown = dyn_cast<UnknownType>(value)) {
    SmallVector<const Type *> parts;
    while (parts.size() < size)
      parts.push_back(
          ctx.unifier.makeUnknown(unknown->origin, unknown->diverges));
    value = ctx.types.getTuple(parts);
    ctx.unifier.unify(unknown, value);
  }
  const auto *tuple = dyn_cast<TupleType>(value);
  if (!tuple || tuple->elements.size() != size) {
    if (value != ctx.errorType)
      report(ctx, Diag::PatternMismatch, pattern->range,
             size ? "a tuple of " + std::to_string(size) : "`()`",
             show(ctx, value));
    return skipPattern(ctx, pattern, scope);
  }

  SmallVector<const Pattern *> elements;
  for (auto [element, part] :
       llvm::zip_equal(pattern->elements, tuple->elements))
    elements.push_back(
        checkPattern(ctx, element, locateLike(part, type, ctx.types), scope));
  auto *result = make<TuplePattern>(ctx, pattern->range, type);
  result->elements = ctx.program.arena.copy(elements);
  return result;
}

static const Pattern *checkConstructPattern(Context &ctx,
                                            const syntax::Pattern *pattern,
                                            const Type *type,
                                            const ScopeGuard &scope) {
  Symbol symbol = lookUp(ctx, Namespace::Values, pattern->name, "constructor");
  const auto *variant = symbol.get<const Variant>();
  if (!variant) {
    reportMisuse(ctx, Diag::WrongUse, pattern->name, symbol, "a constructor")
        .hint("in a pattern, a name that starts with a capital is a "
              "constructor; compare other values with `==`");
    return skipPattern(ctx, pattern, scope);
  }

  const TypeDecl *decl = variant->parent;
  const Type *value = stripHolders(type);
  if (const auto *unknown = dyn_cast<UnknownType>(value);
      unknown && decl->kind != TypeDecl::Kind::ChoreoEnum) {
    GenericSolver solver(ctx.types, ctx.unifier, unknown->origin,
                         decl->generics);
    value = ctx.types.getNominal(decl, solver.finish(unknown->diverges));
    ctx.unifier.unify(unknown, value);
  }
  const auto *nominal = dyn_cast<NominalType>(value);
  if (!nominal || nominal->decl != decl) {
    if (value != ctx.errorType)
      report(ctx, Diag::PatternMismatch, pattern->range,
             "`" + decl->name.str() + "`", show(ctx, value));
    return skipPattern(ctx, pattern, scope);
  }
  if (pattern->elements.size() != variant->fields.size()) {
    report(ctx, Diag::PatternArity, pattern->range, variant->name,
           variant->fields.size(), variant->fields.size() == 1 ? "" : "s",
           pattern->elements.size());
    return skipPattern(ctx, pattern, scope);
  }

  SmallVector<const Pattern *> fields;
  for (auto [i, field] : llvm::enumerate(pattern->elements)) {
    const Type *part = ctx.types.getFieldType(nominal, variant->index, i);
    fields.push_back(
        checkPattern(ctx, field, locateLike(part, type, ctx.types), scope));
  }
  auto *result = make<ConstructPattern>(ctx, pattern->range, type);
  result->variant = variant;
  result->fields = ctx.program.arena.copy(fields);
  return result;
}

const Pattern *sema::checkPattern(Context &ctx, const syntax::Pattern *pattern,
                                  const Type *type, const ScopeGuard &scope) {
  type = limitSize(ctx, ctx.unifier.resolve(type), pattern->range);
  switch (pattern->kind) {
  case syntax::Pattern::Kind::Wildcard:
    return make<WildcardPattern>(ctx, pattern->range, type);
  case syntax::Pattern::Kind::Bind: {
    auto *bind = make<BindPattern>(ctx, pattern->range, type);
    bind->variable = makeVariable(ctx, pattern->name, type);
    declare(ctx, bind->variable, &scope);
    return bind;
  }
  case syntax::Pattern::Kind::Literal: {
    auto *literal = make<LiteralPattern>(ctx, pattern->range, type);
    literal->value = checkLiteral(ctx, pattern->literal, stripHolders(type));
    if (ctx.unifier.unify(literal->value->type, stripHolders(type)))
      return literal;
    report(ctx, Diag::PatternMismatch, pattern->range,
           "`" + show(ctx, literal->value->type) + "`",
           show(ctx, stripHolders(type)));
    return skipPattern(ctx, pattern, scope);
  }
  case syntax::Pattern::Kind::Tuple:
    return checkTuplePattern(ctx, pattern, type, scope);
  case syntax::Pattern::Kind::Construct:
    return checkConstructPattern(ctx, pattern, type, scope);
  }
}

const Pattern *sema::checkLetPattern(Context &ctx, const syntax::LetExpr *let,
                                     const Type *type) {
  ScopeGuard scope(ctx);
  scope.keep();
  const Pattern *pattern = checkPattern(ctx, let->pattern, type, scope);
  bool takesVar = isa<BindPattern>(pattern) ||
                  ctx.item->frames.back().kind != Frame::Kind::Choreo;
  forEachVariable(pattern, [&](const Variable *variable) {
    // The checker made the variable; only its users see it as constant.
    const_cast<Variable *>(variable)->isMutable = let->isMutable;
    if (takesVar)
      ctx.item->letKeywords[variable] = {let->range.begin,
                                         let->range.begin + SourceLoc{3}};
  });
  return pattern;
}

/// Whether a part of `pattern` was replaced after an error.
static bool hasError(const Pattern *pattern) {
  return isa<TuplePattern, ConstructPattern>(pattern)
             ? llvm::any_of(getSubpatterns(pattern), hasError)
             : pattern->type->hasError;
}

void sema::checkArmsCover(Context &ctx, ArrayRef<const Pattern *> patterns,
                          const Type *type, const syntax::MatchExpr *match) {
  type = ctx.unifier.resolve(type);
  if (type->hasError || llvm::any_of(patterns, hasError))
    return;
  Coverage coverage = checkCoverage(patterns, type);
  if (coverage.kind == Coverage::Kind::Incomplete)
    report(ctx, Diag::NonExhaustive, match->head.keyword, coverage.missing)
        .hint("add an arm for it, or a last arm `_ => ...`");
  else if (coverage.kind == Coverage::Kind::TooComplex)
    report(ctx, Diag::MatchTooComplex, match->head.keyword)
        .hint("split it into nested matches");
}
