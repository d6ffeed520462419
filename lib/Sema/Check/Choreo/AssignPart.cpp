// Checks `x[i].f = c;` in a choreography. The holders of `x` compute the
// indices, then `c` is evaluated, and then they store it.

#include "Check/Choreo/AssignPart.h"

#include "Check/Choreo/Compute.h"
#include "Check/Choreo/Expr.h"
#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Assign.h"
#include "Check/Local/Desugar.h"
#include "Check/Local/Expr.h"
#include "Check/Local/Literal.h"
#include "Check/Local/Name.h"
#include "Check/Names.h"
#include "Check/Pattern.h"
#include "Check/Sets.h"
#include "lamfork/Sema/Walk.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

/// The local expression that gives `value` at each holder of `type` with no
/// step of its own, or null if there is none.
static const syntax::Expr *findLocalValue(Context &ctx,
                                          const syntax::Expr *value,
                                          const LocatedType *type) {
  if (isNumberLiteral(value) ||
      isa<syntax::BoolExpr, syntax::StringExpr>(value))
    return value;
  const auto *compute = dyn_cast<syntax::ComputeExpr>(value);
  if (!compute || compute->isEach != type->isEach)
    return nullptr;
  SmallVector<const Binder *> names;
  for (syntax::Name name : compute->where.names)
    names.push_back(find(ctx, Namespace::Values, name)
                        .value_or(Symbol())
                        .get<const Binder>());
  if (llvm::is_contained(names, nullptr) ||
      (compute->where.isAll ? LocationSet::all() : ctx.types.getSet(names)) !=
          type->holders)
    return nullptr;
  // For an editor, which asks about these names too.
  resolveSet(ctx, compute->where);
  return compute->body;
}

/// `x = S.{ assignment; x }`, where `checkAssignment` gives the local
/// assignment.
static const ChoreoExpr *
updateAtHolders(Context &ctx, SourceRange range, const Variable *variable,
                llvm::function_ref<const Expr *()> checkAssignment) {
  const auto *type = cast<LocatedType>(variable->type);
  auto *assign = make<AssignChoreo>(ctx, range, ctx.unitType);
  assign->variable = variable;
  assign->value = makeCompute(ctx, range, type->holders, type->isEach, [&] {
    const Expr *assignment = checkAssignment();
    return std::pair(
        makeBlock(ctx, range, assignment, checkVariable(ctx, variable, range)),
        type->local);
  });
  ctx.item->assigned.push_back(variable);
  return assign;
}

/// Adds `let name = value;` to `statements`, and gives its variable.
static const Variable *
bindStep(Context &ctx, StringRef name, const ChoreoExpr *value,
         SmallVectorImpl<const ChoreoExpr *> &statements) {
  auto [pattern, variable] =
      makeTemporary(ctx, value->type, value->range, name);
  auto *let = make<LetChoreo>(ctx, value->range, ctx.unitType);
  let->pattern = pattern;
  let->value = value;
  statements.push_back(let);
  return variable;
}

/// `place` with its indices read from the tuple in `indices`.
static const Expr *reindex(Context &ctx, const Expr *place,
                           const Variable *indices) {
  PlacePath path(place);
  const Expr *whole = checkVariable(ctx, path.root, place->range);
  unsigned count = 0;
  for (const Expr *step : path.steps) {
    if (const auto *field = dyn_cast<FieldExpr>(step)) {
      auto *copy = make<FieldExpr>(ctx, step->range, step->type);
      copy->base = whole;
      copy->index = field->index;
      whole = copy;
      continue;
    }
    const auto *element = cast<IndexExpr>(step);
    auto *index =
        make<FieldExpr>(ctx, element->index->range, element->index->type);
    index->base = checkVariable(ctx, indices, index->range);
    index->index = count++;
    auto *copy = make<IndexExpr>(ctx, step->range, step->type);
    copy->base = whole;
    copy->index = index;
    copy->isKey = element->isKey;
    whole = copy;
  }
  return whole;
}

/// The indices of a place, as a tuple.
static const Expr *collectIndices(Context &ctx, const Expr *place) {
  SmallVector<const Expr *> indices;
  SmallVector<const Type *> indexTypes;
  if (!place->type->hasError) {
    for (const Expr *step : PlacePath(place).steps) {
      if (const auto *element = dyn_cast<IndexExpr>(step)) {
        indices.push_back(element->index);
        indexTypes.push_back(element->index->type);
      }
    }
  }
  auto *tuple =
      make<TupleExpr>(ctx, place->range, ctx.types.getTuple(indexTypes));
  tuple->elements = ctx.program.arena.copy(indices);
  return tuple;
}

const ChoreoExpr *sema::checkPartAssign(Context &ctx,
                                        const syntax::AssignExpr *expr) {
  SourceRange range = expr->range;
  syntax::Name name = syntax::getPlaceRoot(expr->place)->name;
  const Variable *variable = resolveAssigned(ctx, name, range);
  const auto *type = variable ? dyn_cast<LocatedType>(variable->type) : nullptr;
  if (!type) {
    if (variable && variable->type != ctx.errorType)
      report(ctx, Diag::NotALocatedVariable, name.range, name.text,
             show(ctx, variable->type))
          .hint("only a variable of a type `T@S` can be assigned in part");
    checkChoreo(ctx, expr->value, Expectation::require(ctx.errorType));
    return makeChoreoError(ctx, range);
  }

  // As one computation, `x[i] = S.push(x[i], y)` happens in place.
  if (const syntax::Expr *value = findLocalValue(ctx, expr->value, type))
    return updateAtHolders(ctx, range, variable, [&] {
      const Expr *place = checkPart(ctx, expr->place);
      return makeAssign(ctx, range, place, check(ctx, value, place->type));
    });

  const Expr *place = nullptr;
  const ChoreoExpr *indexStep =
      makeCompute(ctx, expr->place->range, type->holders, type->isEach, [&] {
        place = checkPart(ctx, expr->place);
        const Expr *tuple = collectIndices(ctx, place);
        return std::pair(tuple, tuple->type);
      });
  SmallVector<const ChoreoExpr *> statements;
  const Variable *indices =
      stripHolders(indexStep->type)->isUnit()
          ? nullptr
          : bindStep(ctx, "indices", indexStep, statements);
  const ChoreoExpr *value =
      checkChoreo(ctx, expr->value,
                  Expectation::require(ctx.types.getLocated(
                      place->type, type->holders, type->isEach)));
  if (place->type->hasError)
    return makeChoreoError(ctx, range);
  const Variable *part = bindStep(ctx, "part", value, statements);
  statements.push_back(updateAtHolders(ctx, range, variable, [&] {
    const Expr *target = reindex(ctx, place, indices);
    return makeAssign(ctx, range, target,
                      checkVariable(ctx, part, value->range));
  }));

  auto *block = make<BlockChoreo>(ctx, range, ctx.unitType);
  block->statements = ctx.program.arena.copy(statements);
  return block;
}
