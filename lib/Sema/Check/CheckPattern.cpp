// Checks the patterns of both layers.

#include "Check/LocalChecker.h"

#include "Analysis/Exhaustiveness.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

/// A part of a located value is located where the whole is.
static const Type *locateLike(const Type *part, const Type *whole,
                              TypeContext &types) {
  const auto *located = dyn_cast<LocatedType>(whole);
  return located ? types.getLocated(part, located->holders) : part;
}

/// Declares the variables of a pattern that does not fit its value.
const Pattern *LocalChecker::skipPattern(const syntax::Pattern *pattern,
                                         const ScopeGuard &scope) {
  for (const syntax::Pattern *element : pattern->elements)
    checkPattern(element, errorType, scope);
  return make<WildcardPattern>(pattern->range, errorType);
}

const Pattern *LocalChecker::checkPattern(const syntax::Pattern *pattern,
                                          const Type *type,
                                          const ScopeGuard &scope) {
  type = limitSize(unifier.resolve(type), pattern->range);
  switch (pattern->kind) {
  case syntax::Pattern::Kind::Wildcard:
    return make<WildcardPattern>(pattern->range, type);
  case syntax::Pattern::Kind::Bind: {
    auto *bind = make<BindPattern>(pattern->range, type);
    bind->variable = makeVariable(pattern->name, type);
    declare(bind->variable, &scope);
    return bind;
  }
  case syntax::Pattern::Kind::Literal: {
    auto *literal = make<LiteralPattern>(pattern->range, type);
    literal->value = checkLiteral(pattern->literal);
    if (unifier.unify(literal->value->type, stripHolders(type)))
      return literal;
    report(Diag::PatternMismatch, pattern->range,
           "`" + show(literal->value->type) + "`", show(stripHolders(type)));
    return skipPattern(pattern, scope);
  }
  case syntax::Pattern::Kind::Tuple:
    return checkTuplePattern(pattern, type, scope);
  case syntax::Pattern::Kind::Construct:
    return checkConstructPattern(pattern, type, scope);
  }
}

const Pattern *LocalChecker::checkTuplePattern(const syntax::Pattern *pattern,
                                               const Type *type,
                                               const ScopeGuard &scope) {
  size_t size = pattern->elements.size();
  const Type *value = stripHolders(type);
  if (const auto *unknown = dyn_cast<UnknownType>(value)) {
    SmallVector<const Type *> parts;
    while (parts.size() < size)
      parts.push_back(unifier.makeUnknown(unknown->origin, unknown->diverges));
    value = types.getTuple(parts);
    unifier.unify(unknown, value);
  }
  const auto *tuple = dyn_cast<TupleType>(value);
  if (!tuple || tuple->elements.size() != size) {
    if (value != errorType)
      report(Diag::PatternMismatch, pattern->range,
             size ? "a tuple of " + std::to_string(size) : "`()`", show(value));
    return skipPattern(pattern, scope);
  }

  SmallVector<const Pattern *> elements;
  for (auto [element, part] :
       llvm::zip_equal(pattern->elements, tuple->elements))
    elements.push_back(
        checkPattern(element, locateLike(part, type, types), scope));
  auto *result = make<TuplePattern>(pattern->range, type);
  result->elements = program.arena.copy(elements);
  return result;
}

const Pattern *
LocalChecker::checkConstructPattern(const syntax::Pattern *pattern,
                                    const Type *type, const ScopeGuard &scope) {
  Symbol symbol = lookUp(Namespace::Values, pattern->name, "constructor");
  const auto *variant = symbol.get<const Variant>();
  if (!variant) {
    reportMisuse(Diag::WrongUse, pattern->name, symbol, "a constructor")
        .hint("in a pattern, a name that starts with a capital is a "
              "constructor; compare other values with `==`");
    return skipPattern(pattern, scope);
  }

  const TypeDecl *decl = variant->parent;
  const Type *value = stripHolders(type);
  if (const auto *unknown = dyn_cast<UnknownType>(value);
      unknown && decl->kind != TypeDecl::Kind::ChoreoEnum) {
    GenericSolver solver(types, unifier, unknown->origin, decl->generics);
    value = types.getNominal(decl, solver.finish(unknown->diverges));
    unifier.unify(unknown, value);
  }
  const auto *nominal = dyn_cast<NominalType>(value);
  if (!nominal || nominal->decl != decl) {
    if (value != errorType)
      report(Diag::PatternMismatch, pattern->range,
             "`" + decl->name.str() + "`", show(value));
    return skipPattern(pattern, scope);
  }
  if (pattern->elements.size() != variant->fields.size()) {
    report(Diag::PatternArity, pattern->range, variant->name,
           variant->fields.size(), variant->fields.size() == 1 ? "" : "s",
           pattern->elements.size());
    return skipPattern(pattern, scope);
  }

  SmallVector<const Pattern *> fields;
  for (auto [i, field] : llvm::enumerate(pattern->elements)) {
    const Type *part = types.getFieldType(nominal, variant->index, i);
    fields.push_back(checkPattern(field, locateLike(part, type, types), scope));
  }
  auto *result = make<ConstructPattern>(pattern->range, type);
  result->variant = variant;
  result->fields = program.arena.copy(fields);
  return result;
}

const Pattern *LocalChecker::checkLetPattern(const syntax::LetExpr *let,
                                             const Type *type) {
  if (let->pattern->kind != syntax::Pattern::Kind::Bind) {
    ScopeGuard scope(*this);
    scope.keep();
    return checkPattern(let->pattern, type, scope);
  }
  Variable *variable = makeVariable(let->pattern->name, type);
  variable->isMutable = let->isMutable;
  declare(variable);
  item->letKeywords[variable] = {let->range.begin,
                                 let->range.begin + SourceLoc{3}};
  auto *bind = make<BindPattern>(let->pattern->range, variable->type);
  bind->variable = variable;
  return bind;
}

/// Whether a part of `pattern` was replaced after an error.
static bool hasError(const Pattern *pattern) {
  if (const auto *tuple = dyn_cast<TuplePattern>(pattern))
    return llvm::any_of(tuple->elements, hasError);
  if (const auto *construct = dyn_cast<ConstructPattern>(pattern))
    return llvm::any_of(construct->fields, hasError);
  return pattern->type->hasError;
}

void LocalChecker::checkArmsCover(ArrayRef<const Pattern *> patterns,
                                  const Type *type,
                                  const syntax::MatchExpr *match) {
  type = unifier.resolve(type);
  if (type->hasError || llvm::any_of(patterns, hasError))
    return;
  Coverage coverage = checkCoverage(patterns, type);
  if (coverage.kind == Coverage::Kind::Incomplete)
    report(Diag::NonExhaustive, match->head.keyword, coverage.missing)
        .hint("add an arm for it, or a last arm `_ => ...`");
  else if (coverage.kind == Coverage::Kind::TooComplex)
    report(Diag::MatchTooComplex, match->head.keyword)
        .hint("split it into nested matches");
}
