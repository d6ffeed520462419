// Checks the bodies and blocks of choreographies, and the names that they bind.

#include "Check/ChoreoChecker.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace lamfork;
using namespace lamfork::sema;

void ChoreoChecker::resolveChoreoSignature(const syntax::Signature &signature,
                                           ChoreoDecl *decl) {
  const ChoreoType *type = resolveChoreoType(signature, decl->generics);
  if (decl == item->decl && decl->name == "main" && decl->generics.empty())
    type = types.getChoreo({}, type->params, type->result,
                           types.getSet(program.locations));
  SmallVector<const Variable *> params;
  for (auto [param, paramType] :
       llvm::zip_equal(signature.params, type->params))
    params.push_back(makeVariable(param.name, paramType));
  decl->params = program.arena.copy(params);
  decl->result = type->result;
  decl->team = type->team;
  decl->type = types.rebind(type);
}

void ChoreoChecker::checkChoreoBody(const syntax::Signature &signature,
                                    const syntax::Expr *body,
                                    ChoreoDecl *decl) {
  Frame &frame = item->frames.back();
  frame.decl = decl;
  frame.signature = &signature;
  frame.isLost |= decl->type->hasError;
  // Defining a choreography is not a step.
  size_t stepCount = item->steps.size();
  item->presence.enter(decl, types.getBinderCount());
  decl->body = checkChoreo(body, Expectation::require(decl->result));
  item->presence.leave();
  item->steps.resize(stepCount);
}

const ChoreoExpr *ChoreoChecker::checkClosure(const syntax::ClosureExpr *expr) {
  auto *decl = program.arena.make<ChoreoDecl>();
  decl->name = expr->name.text;
  decl->range = expr->name ? expr->name.range : expr->range;
  decl->id = choreoCount++;
  SourceRange head = expr->range.to(expr->signature.range);

  // Its own name is outside its parameters, which may shadow it.
  ScopeGuard outer(*this);
  unsigned firstVariable = item->variableCount;
  Variable *self = expr->name ? makeVariable(expr->name, errorType) : nullptr;
  if (self)
    declare(self);
  ScopeGuard scope(*this);
  decl->generics =
      resolveGenerics(expr->signature.generics, Layer::Choreo, scope);
  resolveChoreoSignature(expr->signature, decl);
  for (const Variable *param : decl->params)
    declare(param, &scope);

  bool isValid = !decl->type->hasError && requireFiniteTeam(decl->type, head);
  if (isValid)
    requirePresent(types.remove(decl->team, decl->generics), head, "take part");
  auto *closure =
      make<ClosureChoreo>(expr->range, isValid ? decl->type : errorType);
  if (self)
    self->type = closure->type;

  Frame &frame = pushFrame(Frame::Kind::Choreo);
  frame.firstVariable = firstVariable;
  frame.isLost = !isValid;
  checkChoreoBody(expr->signature, expr->body, decl);
  closure->decl = decl;
  closure->self = self;
  closure->captures = program.arena.copy(frame.captures.getArrayRef());
  item->frames.pop_back();
  return closure;
}

const ChoreoExpr *
ChoreoChecker::checkNamedClosure(const syntax::ClosureExpr *expr) {
  auto *let = make<LetChoreo>(expr->range, unitType);
  let->value = checkClosure(expr);
  auto *bind = make<BindPattern>(expr->name.range, let->value->type);
  bind->variable = makeVariable(expr->name, let->value->type);
  declare(bind->variable);
  let->pattern = bind;
  return let;
}

const ChoreoExpr *ChoreoChecker::checkChoreoBlock(const syntax::BlockExpr *expr,
                                                  Expectation expected) {
  ScopeGuard scope(*this);
  llvm::SaveAndRestore outerStatement(item->statement);
  unsigned firstId = types.getBinderCount();
  SmallVector<const ChoreoExpr *> statements;
  for (const syntax::Expr *statement : expr->statements) {
    item->statement = statement->range;
    statements.push_back(checkChoreo(statement));
  }

  const ChoreoExpr *result = nullptr;
  if (expr->result) {
    item->statement = expr->result->range;
    result = checkChoreo(expr->result, expected);
    result = makeNarrow(result, dropNames(result, firstId));
  }
  item->presence.endThreads(firstId);
  for (const Scope::Entry &entry : item->locals.values.getEntries().drop_front(
           scope.getFirst(Namespace::Values)))
    if (entry.symbol.get<const Binder>())
      item->endedNames[entry.name] = entry.symbol.range;

  auto *block = make<BlockChoreo>(
      expr->range, result ? result->type : checkMissingResult(expr, expected));
  block->statements = program.arena.copy(statements);
  block->result = result;
  return block;
}

namespace {

/// Takes the names of a block out of its type.
struct NameDropper {
  const Type *drop(const Type *type);
  /// Finds the names that remain where they cannot be dropped.
  void search(const Type *type);
  bool isEnding(const Binder *name) const {
    return name->id >= firstId &&
           (name->isLet() || name->kind == Binder::Kind::Thread);
  }
  void blame(const Binder *name, const Type *part, bool isLastHolder) {
    if (!escapee || escapee->id < name->id)
      std::tie(escapee, carrier, wasLastHolder) =
          std::tuple(name, part, isLastHolder);
  }

  TypeContext &types;
  Unifier &unifier;
  unsigned firstId;
  /// The innermost name that escapes, and the part of the type that has it.
  const Binder *escapee = nullptr;
  const Type *carrier = nullptr;
  bool wasLastHolder = false;
};

} // namespace

void NameDropper::search(const Type *type) {
  if (!type->hasBinder)
    return;
  types.rebuild(
      type,
      [&](const Type *part) {
        search(part);
        return part;
      },
      [&](LocationSet set) {
        for (const Binder *name : set.getNames())
          if (isEnding(name))
            blame(name, type, false);
        return set;
      });
}

const Type *NameDropper::drop(const Type *type) {
  if (isa<TupleType>(type))
    return types.rebuild(
        type, [&](const Type *part) { return drop(part); },
        [](LocationSet set) { return set; });
  search(stripHolders(type));
  const auto *located = dyn_cast<LocatedType>(type);
  if (!located)
    return type;

  LocationSet holders = types.filter(
      located->holders, [&](const Binder *name) { return !isEnding(name); });
  if (!holders.isEmpty() || located->holders.isEmpty())
    return types.getLocated(located->local, holders);
  if (!unifier.unify(located->local, types.getUnit()))
    blame(located->holders.getNames().front(), type, true);
  return located->local->hasError ? located->local : types.getUnit();
}

const Type *ChoreoChecker::dropNames(const ChoreoExpr *result,
                                     unsigned firstId) {
  if (firstId == types.getBinderCount())
    return result->type;
  NameDropper dropper{types, unifier, firstId};
  const Type *type = dropper.drop(unifier.resolve(result->type));
  const Binder *name = dropper.escapee;
  if (!name)
    return type;

  Diagnostic &error = report(Diag::NameEscapes, bindings.lookup(name)->range,
                             name->name, show(result->type));
  if (!dropper.wasLastHolder) {
    error.note(result->range, "`" + show(dropper.carrier) + "` still names `" +
                                  name->name + "`");
    error.hint("bind `" + name->name +
               "` in an outer block, or use the value inside this one");
    return errorType;
  }
  error.note(result->range, "nobody would be left to hold the `" +
                                show(dropper.carrier) + "`");
  LocationSet heirs = name->bound;
  if (const Binder *parent = item->presence.getParent(name))
    heirs = types.getSet(parent);
  std::string send = suggestSend(types.getOwners(dropper.carrier), heirs);
  bool isWhole = isa<LocatedType>(result->type) && !isa<BranchChoreo>(result) &&
                 !isa<BlockChoreo>(result);
  if (!send.empty())
    error.fix("send it to a location that stays",
              isWhole ? result->range.after() : SourceRange(), send);
  return errorType;
}

const ChoreoExpr *ChoreoChecker::checkFork(const syntax::ForkExpr *expr) {
  const Binder *parent = resolveLocation(expr->parent, "a thread's parent");
  std::optional<LocationSet> told = LocationSet();
  if (expr->told)
    told = resolveFiniteSet(expr->told, "the recipients");
  if (!parent || !told) {
    declare(Namespace::Values, expr->thread, Symbol());
    return makeChoreoError(expr->range);
  }
  LocationSet knowers = types.getSet(parent);
  if (takeStep(knowers, expr->call, "fork"))
    checkMessage(parent, *told, expr->call);

  Binder *thread = types.makeBinder(Binder::Kind::Thread, expr->thread.text,
                                    expr->thread.range);
  item->presence.addThread(thread, parent, types.unite(knowers, *told));
  bindings[thread] = expr;
  declare(thread);

  auto *fork = make<ForkChoreo>(expr->range, unitType);
  fork->thread = thread;
  fork->parent = parent;
  fork->told = *told;
  return fork;
}

const ChoreoExpr *ChoreoChecker::checkLetName(const syntax::LetNameExpr *expr) {
  auto [value, located] = checkLocated(expr->value);
  const Type *local =
      located ? requireKnown(located->local, value->range) : errorType;
  if (!local->is(expr->isSet ? Type::Kind::LocSet : Type::Kind::Loc)) {
    reportShape(value->range, expr->isSet ? "a `LocSet`" : "a `Loc`", local);
    declare(Namespace::Values, expr->name, Symbol());
    return makeChoreoError(expr->range);
  }

  Binder *name = types.makeBinder(expr->isSet ? Binder::Kind::LetLocSet
                                              : Binder::Kind::LetLoc,
                                  expr->name.text, expr->name.range);
  name->bound = cast<NameType>(local)->bound;
  LocationSet untold = types.filter(name->bound, [&](const Binder *candidate) {
    return !isInside(candidate, located->holders);
  });
  if (!untold.isEmpty()) {
    Diagnostic &error = report(Diag::CandidateNotTold, expr->range,
                               toString(untold), name->name);
    error.note(value->range, "this has type `" + show(located) + "`");
    if (std::string send = suggestSend(located->holders, untold); !send.empty())
      error.fix("send the choice to every candidate", value->range.after(),
                send);
  }
  item->presence.addLetName(name, types.unite(located->holders, untold));
  bindings[name] = expr;
  declare(name);

  auto *let = make<LetNameChoreo>(expr->range, unitType);
  let->name = name;
  let->value = value;
  return let;
}
