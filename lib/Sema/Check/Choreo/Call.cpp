// Checks calls and instances of choreographies, and constructors of choreo
// enums.

#include "Check/Choreo/Call.h"

#include "Check/Choreo/Expr.h"
#include "Check/Choreo/Narrow.h"
#include "Check/Choreo/Team.h"
#include "Check/Errors.h"
#include "Check/Generics.h"
#include "Check/Inference.h"
#include "Check/Local/Choreography.h"
#include "Check/Local/Constructor.h"
#include "Check/Names.h"
#include "Check/Order.h"
#include "Types/GenericSolver.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

namespace {
struct Applied {
  SmallVector<GenericArg> generics;
  ArrayRef<const ChoreoExpr *> values;
  /// The callee's type with the generic arguments put in.
  const ChoreoType *type;
};
} // namespace

/// Looks for independent errors in the values of an application that has one.
static const ChoreoExpr *skipApplication(Context &ctx,
                                         const Application &application) {
  for (const auto &arg : application.values.value_or(Arguments()))
    checkChoreo(ctx, arg.value, Expectation::require(ctx.errorType));
  return makeChoreoError(ctx, application.range);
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
static bool settleInferred(Context &ctx, const Application &application,
                           ArrayRef<const Binder *> generics,
                           llvm::MutableArrayRef<GenericArg> args) {
  for (const Binder *generic :
       generics.drop_front(application.generics.size())) {
    if (generic->kind != Binder::Kind::ChoreoParam)
      continue;
    const Type *&type = args[generic->index].type;
    type = confine(ctx.unifier.resolve(type),
                   ctx.types.substitute(generic->bound, generics, args),
                   ctx.types);
    bool isKnown = true;
    forEachPart(type,
                [&](const Type *part) { isKnown &= !isa<UnknownType>(part); });
    if (!isKnown) {
      report(ctx, Diag::CannotInferGeneric, application.range,
             toString(generic))
          .hint("write it in the square brackets");
      return false;
    }
    if (!checkOwners(ctx, generic, generics, args, application.range))
      return false;
  }
  return true;
}

static std::optional<Applied> apply(Context &ctx,
                                    const Application &application,
                                    const ChoreoType *type, const Decl *decl) {
  SourceRange callee = application.callee->range;
  Arguments values = application.values.value_or(Arguments());
  auto written =
      resolveGenericArgs(ctx, nameCallee(ctx, callee), application.range,
                         application.generics, type->generics,
                         /*mayInfer=*/true);
  if (!written || (application.values &&
                   !checkArity(ctx, application.range, callee, values.size(),
                               type->params.size(), decl))) {
    skipApplication(ctx, application);
    return std::nullopt;
  }

  GenericSolver solver(ctx.types, ctx.unifier, application.range,
                       type->generics, *written);
  solver.expect(application.values ? type->result : type,
                application.expected.type);
  SmallVector<const ChoreoExpr *> args(values.size());
  for (size_t i : orderArguments(ctx, values, type->params, solver)) {
    const Type *param = type->params[i];
    bool isOpen = solver.isOpen(param);
    args[i] = checkChoreo(ctx, values[i].value, {solver.guess(param), !isOpen});
    if (isOpen)
      solver.learn(param, args[i]->type);
  }

  SmallVector<GenericArg> solution = solver.finish();
  size_t errorsBefore = ctx.errorCount;
  if (!settleInferred(ctx, application, type->generics, solution))
    return std::nullopt;
  const ChoreoType *instance = ctx.types.instantiate(type, solution);
  for (auto [arg, param] : llvm::zip(args, instance->params))
    if (ctx.errorCount == errorsBefore)
      arg = narrow(ctx, arg, param);
  if (ctx.errorCount != errorsBefore)
    return std::nullopt;
  return Applied{solution, ctx.program.arena.copy(args), instance};
}

static const ChoreoExpr *callChoreo(Context &ctx,
                                    const Application &application,
                                    const ChoreoExpr *callee) {
  const auto *type = dyn_cast<ChoreoType>(ctx.unifier.resolve(callee->type));
  if (!type) {
    Diagnostic &error =
        reportShape(ctx, callee->range, "a choreography", callee->type);
    if (isa<LocatedType>(callee->type))
      error.hint("call or index a local value at a location, as in `A.f(x)`");
    return skipApplication(ctx, application);
  }
  const auto *named = dyn_cast<ItemChoreo>(callee);
  const ChoreoDecl *decl = named ? named->decl : nullptr;
  std::optional<Applied> applied = apply(ctx, application, type, decl);
  if (!applied)
    return makeChoreoError(ctx, application.range);

  SourceRange range = application.range;
  LocationSet team = applied->type->team;
  bool isValid = !application.values || takeStep(ctx, team, range, "take part");
  if (application.values && team.isAll()) {
    const Frame &caller = getChoreoFrame(ctx);
    isValid = caller.decl == ctx.program.main || caller.decl->team.isAll() ||
              caller.isLost;
    if (!isValid)
      offerTeam(ctx,
                report(ctx, Diag::CallNeedsAll, range,
                       nameCallee(ctx, application.callee->range)),
                LocationSet::all());
  }
  for (auto [generic, arg] : llvm::zip_equal(type->generics, applied->generics))
    if (generic->kind == Binder::Kind::LocParam ||
        generic->kind == Binder::Kind::LocSetParam) {
      if (arg.set.getNames().size() > 1)
        noteEffect(ctx, range, "gives several names for one `locset`");
      for (const Binder *name : arg.set.getNames())
        isValid = isValid && requireKnows(ctx, team, name, range,
                                          "is an argument of its team");
    }

  ArrayRef<GenericArg> generics =
      recordUse(ctx, decl, range, decl ? decl->generics : type->generics,
                applied->generics)
          .args;
  if (!application.values) {
    auto *instance = make<InstantiateChoreo>(ctx, range, applied->type);
    instance->callee = callee;
    instance->generics = generics;
    return instance;
  }
  auto *call = make<CallChoreo>(ctx, range, applied->type->result);
  call->callee = callee;
  call->generics = generics;
  call->args = applied->values;
  call->team = team;
  return call;
}

const ChoreoExpr *sema::checkApplication(Context &ctx, const syntax::Expr *expr,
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
    Symbol symbol = find(ctx, Namespace::Values, name->name).value_or(Symbol());
    const auto *variant = symbol.get<const Variant>();
    const auto *decl = symbol.get<const ChoreoDecl>();
    if (variant && variant->parent->kind == TypeDecl::Kind::ChoreoEnum) {
      mention(ctx, name->name, symbol);
      return constructChoreo(ctx, application, variant);
    }
    if (decl && application.values) {
      mention(ctx, name->name, symbol);
      auto *callee = make<ItemChoreo>(ctx, name->range, decl->type);
      callee->decl = decl;
      return callChoreo(ctx, application, callee);
    }
  }
  return callChoreo(ctx, application, checkChoreo(ctx, application.callee));
}

const ChoreoExpr *sema::constructChoreo(Context &ctx, Application application,
                                        const Variant *variant) {
  const TypeDecl *decl = variant->parent;
  if (ctx.brokenTypes.contains(decl))
    return skipApplication(ctx, application);
  application.values = application.values.value_or(Arguments());
  const FunctionType *function = getConstructorType(ctx, variant);
  std::optional<Applied> applied =
      apply(ctx, application,
            ctx.types.getChoreo(decl->generics, function->params,
                                function->result, {}),
            decl);
  if (!applied)
    return makeChoreoError(ctx, application.range);

  recordUse(ctx, decl, application.range, decl->generics, applied->generics);
  checkPayloads(ctx, cast<NominalType>(applied->type->result),
                application.range);
  auto *result =
      make<ConstructChoreo>(ctx, application.range, applied->type->result);
  result->variant = variant;
  result->fields = applied->values;
  return result;
}
