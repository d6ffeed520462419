// Checks the branches and loops of choreographies, and their `notify`.

#include "Check/ChoreoChecker.h"

#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

//===----------------------------------------------------------------------===//
// Who is told
//===----------------------------------------------------------------------===//

ChoreoChecker::BranchStart ChoreoChecker::openBranch() {
  return {item->steps.size(), item->assigned.size(), item->variableCount,
          types.getBinderCount()};
}

/// Those who take the `steps`, by the names that they have outside the branch.
/// A thread of the branch has none, and its `let loc` name is its candidates.
static LocationSet nameOutside(ArrayRef<LocationSet> steps, unsigned firstId,
                               TypeContext &types) {
  llvm::SmallSetVector<const Binder *, 8> names;
  for (LocationSet step : steps) {
    if (step.isAll())
      return step;
    names.insert_range(step.getNames());
  }
  SmallVector<const Binder *> outer;
  for (size_t i = 0; i < names.size(); ++i) {
    if (const Binder *name = names[i]; name->id < firstId)
      outer.push_back(name);
    else
      names.insert_range(name->bound.getNames());
  }
  return types.getSet(outer);
}

/// What `notify all` comes to.
LocationSet ChoreoChecker::findInvolved(const BranchChoreo *branch,
                                        LocationSet steps) {
  LocationSet involved = types.unite(steps, types.getOwners(branch->type));
  for (const Variable *variable : branch->assigned)
    involved = types.unite(involved, types.getOwners(variable->type));
  if (involved.isAll())
    involved = types.getSet(item->presence.getNamedPresent(program.locations));
  return types.filter(involved, [&](const Binder *name) {
    return name->kind != Binder::Kind::AnySetParam &&
           !isInside(name, branch->holders) && item->presence.isPresent(name);
  });
}

void ChoreoChecker::closeBranch(BranchChoreo *branch,
                                const syntax::BranchHead &head,
                                const ChoreoExpr *condition,
                                const BranchStart &start) {
  // Each log shrinks to a summary, which keeps nested branches linear.
  LocationSet steps = nameOutside(ArrayRef(item->steps).drop_front(start.steps),
                                  start.firstBinder, types);
  item->steps.resize(start.steps);
  item->steps.push_back(steps);
  llvm::SmallSetVector<const Variable *, 8> assigned;
  for (const Variable *variable :
       llvm::drop_begin(item->assigned, start.assigned))
    if (variable->index < start.firstVariable)
      assigned.insert(variable);
  item->assigned.resize(start.assigned);
  llvm::append_range(item->assigned, assigned);

  branch->assigned = program.arena.copy(assigned.getArrayRef());
  branch->keywordRange = head.keyword;
  branch->notifyRange = head.notified ? head.notified.range : head.notify;
  bool isHeld = isa<LocatedType, NominalType>(condition->type);
  branch->holders = types.getOwners(condition->type);
  if (!head.notified)
    return;

  std::optional<LocationSet> notified =
      head.notified.isAll ? findInvolved(branch, steps)
                          : resolveFiniteSet(head.notified, "the recipients");
  if (!isHeld || !notified)
    return;
  branch->notified = *notified;
  branch->notifier = resolveSender(condition, branch->holders, head.from,
                                   head.notify, head.notified.range.after());
  if (branch->notifier)
    checkMessage(branch->notifier, *notified, head.notify);
}

//===----------------------------------------------------------------------===//
// Branches
//===----------------------------------------------------------------------===//

/// `type` with the holders that `hint` has, where it can be narrowed to them.
static const Type *adoptHolders(const Type *type, const Type *hint,
                                TypeContext &types) {
  if (isa<LocatedType>(type) && isa<LocatedType>(hint)) {
    LocationSet wanted = cast<LocatedType>(hint)->holders;
    if (!wanted.isEmpty() && isInside(wanted, cast<LocatedType>(type)->holders))
      return types.getLocated(stripHolders(type), wanted);
  }
  const auto *tuple = dyn_cast<TupleType>(type);
  const auto *hints = dyn_cast<TupleType>(hint);
  if (!tuple || !hints || tuple->elements.size() != hints->elements.size())
    return type;
  SmallVector<const Type *> elements;
  for (auto [a, b] : llvm::zip_equal(tuple->elements, hints->elements))
    elements.push_back(adoptHolders(a, b, types));
  return types.getTuple(elements);
}

/// The part of a branch that gives its value.
static SourceRange getValueRange(const ChoreoExpr *expr) {
  while (isa<BlockChoreo>(expr) && cast<BlockChoreo>(expr)->result)
    expr = cast<BlockChoreo>(expr)->result;
  return expr->range;
}

const Type *ChoreoChecker::joinBranches(ArrayRef<const ChoreoExpr **> branches,
                                        Expectation expected) {
  if (expected.isRequired)
    return expected.type;
  const Type *joined = nullptr;
  for (const ChoreoExpr **branch : branches)
    joinInto(joined, (*branch)->type, getValueRange(*branch));
  if (!joined)
    return unitType;
  if (expected.type)
    joined = adoptHolders(joined, unifier.resolve(expected.type), types);
  for (const ChoreoExpr **branch : branches)
    *branch = makeNarrow(*branch, joined);
  return joined;
}

const ChoreoExpr *ChoreoChecker::checkLocatedAs(const syntax::Expr *expr,
                                                const Type *local) {
  auto [result, type] = checkLocated(expr, local);
  if (type && unifier.convert(type->local, local))
    return result;
  if (type)
    reportMismatch(expr->range, types.getLocated(local, type->holders), type);
  return makeChoreoError(expr->range);
}

const ChoreoExpr *ChoreoChecker::checkChoreoIf(const syntax::IfExpr *expr,
                                               Expectation expected) {
  auto *branch = make<IfChoreo>(expr->range, unitType);
  branch->condition = checkLocatedAs(expr->condition, boolType);
  BranchStart start = openBranch();
  if (!expr->elseBranch)
    expected = Expectation::require(checkMissingElse(expr, expected));
  branch->thenBranch = checkChoreo(expr->thenBranch, expected);
  if (expr->elseBranch)
    branch->elseBranch = checkChoreo(expr->elseBranch, expected);
  setType(branch->type,
          joinBranches({&branch->thenBranch, &branch->elseBranch}, expected),
          expr->range);
  closeBranch(branch, expr->head, branch->condition, start);
  return branch;
}

/// The first part of `pattern` that some value does not match, or null.
static const syntax::Pattern *findRefutable(const syntax::Pattern *pattern) {
  if (pattern->kind == syntax::Pattern::Kind::Literal ||
      pattern->kind == syntax::Pattern::Kind::Construct)
    return pattern;
  for (const syntax::Pattern *element : pattern->elements)
    if (const syntax::Pattern *found = findRefutable(element))
      return found;
  return nullptr;
}

/// Only the variant is known to all owners, so an arm can test nothing else.
bool ChoreoChecker::checkChoreoEnumPattern(const syntax::Pattern *pattern) {
  const syntax::Pattern *wrong =
      pattern->kind == syntax::Pattern::Kind::Bind ? pattern : nullptr;
  if (pattern->kind == syntax::Pattern::Kind::Construct)
    for (const syntax::Pattern *field : pattern->elements)
      wrong = wrong ? wrong : findRefutable(field);
  if (wrong)
    report(Diag::ChoreoEnumPattern, wrong->range)
        .hint(wrong == pattern ? "use `_`, and the value's own name"
                               : "bind the payload, and `match` on it in turn");
  return !wrong;
}

const ChoreoExpr *ChoreoChecker::checkChoreoMatch(const syntax::MatchExpr *expr,
                                                  Expectation expected) {
  auto *match = make<MatchChoreo>(expr->range, unitType);
  match->scrutinee = checkChoreo(expr->scrutinee);
  const Type *type = match->scrutinee->type;
  if (!isa<LocatedType, NominalType>(type)) {
    reportShape(expr->scrutinee->range,
                "a value of a type `T@S` or a `choreo enum`", type);
    type = errorType;
  }

  BranchStart start = openBranch();
  SmallVector<MatchChoreo::Arm> arms;
  SmallVector<const Pattern *> patterns;
  for (const syntax::MatchExpr::Arm &arm : expr->arms) {
    ScopeGuard scope(*this);
    bool isAllowed =
        !isa<NominalType>(type) || checkChoreoEnumPattern(arm.pattern);
    patterns.push_back(
        checkPattern(arm.pattern, isAllowed ? type : errorType, scope));
    arms.push_back({patterns.back(), checkChoreo(arm.body, expected)});
  }
  checkArmsCover(patterns, type, expr);

  SmallVector<const ChoreoExpr **> bodies;
  for (MatchChoreo::Arm &arm : arms)
    bodies.push_back(&arm.body);
  setType(match->type, joinBranches(bodies, expected), expr->range);
  match->arms = program.arena.copy(arms);
  closeBranch(match, expr->head, match->scrutinee, start);
  return match;
}

//===----------------------------------------------------------------------===//
// Loops
//===----------------------------------------------------------------------===//

const ChoreoExpr *
ChoreoChecker::checkChoreoWhile(const syntax::WhileExpr *expr) {
  auto *loop = make<WhileChoreo>(expr->range, unitType);
  BranchStart start = openBranch();
  loop->condition = checkLocatedAs(expr->condition, boolType);
  loop->body = checkChoreo(expr->body, Expectation::require(unitType));
  closeBranch(loop, expr->head, loop->condition, start);
  return loop;
}

/// Checks what a `for` walks, and returns the type of its variable.
const Type *ChoreoChecker::checkLoopSource(const syntax::ForExpr *expr,
                                           ForChoreo *loop) {
  if (!expr->limit) {
    unsigned firstUnknown = unifier.getUnknownCount();
    size_t errorsBefore = errorCount;
    auto [source, type] = checkLocated(expr->source);
    loop->source = source;
    if (!type)
      return errorType;
    const Type *array =
        fixType(type->local, firstUnknown, errorsBefore, {}, source->range);
    return types.getLocated(getElementType(array, source->range),
                            type->holders);
  }

  const ChoreoExpr *low = checkLocatedAs(expr->source, intType);
  const ChoreoExpr *high = checkLocatedAs(expr->limit, intType);
  const Type *type = errorType;
  if (!low->type->hasError && !high->type->hasError) {
    LocationSet lows = types.getOwners(low->type);
    LocationSet highs = types.getOwners(high->type);
    type = types.getLocated(intType, types.intersect(lows, highs));
  }
  loop->source = makeNarrow(low, type);
  loop->limit = makeNarrow(high, type);
  return type;
}

const ChoreoExpr *ChoreoChecker::checkChoreoFor(const syntax::ForExpr *expr) {
  auto *loop = make<ForChoreo>(expr->range, unitType);
  const Type *element = checkLoopSource(expr, loop);
  BranchStart start = openBranch();
  {
    ScopeGuard scope(*this);
    loop->pattern = checkPattern(expr->pattern, element, scope);
    loop->body = checkChoreo(expr->body, Expectation::require(unitType));
  }
  closeBranch(loop, expr->head, loop->source, start);
  return loop;
}
