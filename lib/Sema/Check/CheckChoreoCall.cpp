// Checks calls and instances of choreographies, and constructors of choreo
// enums.

#include "Check/ChoreoChecker.h"

#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

const ChoreoExpr *ChoreoChecker::checkApplication(const syntax::Expr *expr,
                                                  Expectation expected) {
  Application application{expr->range, expr, {}, std::nullopt, expected};
  if (const auto *call = dyn_cast<syntax::CallExpr>(expr)) {
    application.callee = call->callee;
    application.values = call->args;
  }
  if (const auto *instance =
          dyn_cast<syntax::InstantiateExpr>(application.callee)) {
    application.callee = instance->callee;
    application.generics = instance->args;
  }

  if (const auto *name = dyn_cast<syntax::NameExpr>(application.callee)) {
    Symbol symbol = find(Namespace::Values, name->name.text).value_or(Symbol());
    const auto *variant = symbol.get<const Variant>();
    const auto *decl = symbol.get<const ChoreoDecl>();
    if (variant && variant->parent->kind == TypeDecl::Kind::ChoreoEnum) {
      mention(name->name, symbol);
      return constructChoreo(application, variant);
    }
    if (decl && application.values) {
      mention(name->name, symbol);
      auto *callee = make<ItemChoreo>(name->range, decl->type);
      callee->decl = decl;
      return callChoreo(application, callee);
    }
  }
  return callChoreo(application, checkChoreo(application.callee));
}

/// Looks for independent errors in the values of an application that has one.
const ChoreoExpr *
ChoreoChecker::skipApplication(const Application &application) {
  for (const auto &arg : application.values.value_or(Arguments()))
    checkChoreo(arg.value, Expectation::require(errorType));
  return makeChoreoError(application.range);
}

/// `type` with the parts that are located at `all` moved to `bound`.
static const Type *confine(const Type *type, LocationSet bound,
                           TypeContext &types) {
  if (isa<TupleType>(type))
    return types.rebuild(
        type, [&](const Type *part) { return confine(part, bound, types); },
        [](LocationSet set) { return set; });
  const auto *located = dyn_cast<LocatedType>(type);
  return located && located->holders.isAll()
             ? types.getLocated(located->local, bound)
             : type;
}

/// Finishes the inferred arguments of `type@S` parameters. Unlike a local type,
/// one cannot stay unknown, because its owners are needed now.
bool ChoreoChecker::settleInferred(const Application &application,
                                   ArrayRef<const Binder *> generics,
                                   llvm::MutableArrayRef<GenericArg> args) {
  for (const Binder *generic :
       generics.drop_front(application.generics.size())) {
    if (generic->kind != Binder::Kind::ChoreoParam)
      continue;
    const Type *&type = args[generic->index].type;
    type = confine(unifier.resolve(type),
                   types.substitute(generic->bound, generics, args), types);
    bool isKnown = true;
    forEachPart(type,
                [&](const Type *part) { isKnown &= !isa<UnknownType>(part); });
    if (!isKnown) {
      report(Diag::CannotInferGeneric, application.range, toString(generic))
          .hint("write it in the square brackets");
      return false;
    }
    if (!checkOwners(generic, generics, args, application.range))
      return false;
  }
  return true;
}

std::optional<ChoreoChecker::Applied>
ChoreoChecker::apply(const Application &application, const ChoreoType *type,
                     const Decl *decl) {
  SourceRange callee = application.callee->range;
  Arguments values = application.values.value_or(Arguments());
  auto written = resolveGenericArgs(nameCallee(callee), application.range,
                                    application.generics, type->generics,
                                    /*mayInfer=*/true);
  if (!written || (application.values &&
                   !checkArity(application.range, callee, values.size(),
                               type->params.size(), decl))) {
    skipApplication(application);
    return std::nullopt;
  }

  GenericSolver solver(types, unifier, application.range, type->generics,
                       *written);
  solver.expect(application.values ? type->result : type,
                application.expected.type);
  SmallVector<const ChoreoExpr *> args;
  for (auto [value, param] : llvm::zip(values, type->params)) {
    bool isOpen = solver.isOpen(param);
    args.push_back(checkChoreo(value.value, {solver.guess(param), !isOpen}));
    if (isOpen)
      solver.learn(param, args.back()->type);
  }

  SmallVector<GenericArg> solution = solver.finish();
  size_t errorsBefore = errorCount;
  if (!settleInferred(application, type->generics, solution))
    return std::nullopt;
  const ChoreoType *instance = types.instantiate(type, solution);
  for (auto [arg, param] : llvm::zip(args, instance->params))
    if (errorCount == errorsBefore)
      arg = narrow(arg, param);
  if (errorCount != errorsBefore)
    return std::nullopt;
  return Applied{solution, program.arena.copy(args), instance};
}

const ChoreoExpr *ChoreoChecker::constructChoreo(Application application,
                                                 const Variant *variant) {
  const TypeDecl *decl = variant->parent;
  if (brokenTypes.contains(decl))
    return skipApplication(application);
  application.values = application.values.value_or(Arguments());
  const FunctionType *function = getConstructorType(variant);
  std::optional<Applied> applied = apply(
      application,
      types.getChoreo(decl->generics, function->params, function->result, {}),
      decl);
  if (!applied)
    return makeChoreoError(application.range);

  recordUse(decl, application.range, decl->generics, applied->generics);
  checkPayloads(cast<NominalType>(applied->type->result), application.range);
  auto *result =
      make<ConstructChoreo>(application.range, applied->type->result);
  result->variant = variant;
  result->fields = applied->values;
  return result;
}

const ChoreoExpr *ChoreoChecker::callChoreo(const Application &application,
                                            const ChoreoExpr *callee) {
  const auto *type = dyn_cast<ChoreoType>(unifier.resolve(callee->type));
  if (!type) {
    Diagnostic &error =
        reportShape(callee->range, "a choreography", callee->type);
    if (isa<LocatedType>(callee->type))
      error.hint("call or index a local value at a location, as in `A.f(x)`");
    return skipApplication(application);
  }
  const auto *named = dyn_cast<ItemChoreo>(callee);
  const ChoreoDecl *decl = named ? named->decl : nullptr;
  std::optional<Applied> applied = apply(application, type, decl);
  if (!applied)
    return makeChoreoError(application.range);

  SourceRange range = application.range;
  LocationSet team = applied->type->team;
  bool isValid = !application.values || takeStep(team, range, "take part");
  if (application.values && team.isAll()) {
    const Frame &caller = getChoreoFrame();
    isValid = caller.decl == program.main || caller.decl->team.isAll() ||
              caller.isLost;
    if (!isValid)
      offerTeam(report(Diag::CallNeedsAll, range,
                       nameCallee(application.callee->range)),
                LocationSet::all());
  }
  for (auto [generic, arg] : llvm::zip_equal(type->generics, applied->generics))
    if (generic->kind == Binder::Kind::LocParam ||
        generic->kind == Binder::Kind::LocSetParam)
      for (const Binder *name : arg.set.getNames())
        isValid = isValid &&
                  requireKnows(team, name, range, "is an argument of its team");

  ArrayRef<GenericArg> generics =
      recordUse(decl, range, decl ? decl->generics : type->generics,
                applied->generics)
          .args;
  if (!application.values) {
    auto *instance = make<InstantiateChoreo>(range, applied->type);
    instance->callee = callee;
    instance->generics = generics;
    return instance;
  }
  auto *call = make<CallChoreo>(range, applied->type->result);
  call->callee = callee;
  call->generics = generics;
  call->args = applied->values;
  call->team = team;
  return call;
}

const ChoreoExpr *ChoreoChecker::checkItemValue(const ChoreoDecl *decl,
                                                SourceRange range) {
  if (decl->type->hasError || !requireFiniteTeam(decl->type, range))
    return makeChoreoError(range);
  requirePresent(types.remove(decl->team, decl->generics), range, "take part");
  auto *result = make<ItemChoreo>(range, decl->type);
  result->decl = decl;
  return result;
}
