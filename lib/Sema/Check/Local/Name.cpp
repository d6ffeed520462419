// Checks names that are used as local values.

#include "Check/Local/Name.h"

#include "Check/Choreo/Each.h"
#include "Check/Choreo/Send.h"
#include "Check/Choreo/Team.h"
#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Builtin.h"
#include "Check/Local/Call.h"
#include "Check/Local/Choreography.h"
#include "Check/Local/Constant.h"
#include "Check/Local/Constructor.h"
#include "Check/Local/Conversion.h"
#include "Check/Local/Expr.h"
#include "Check/Names.h"
#include "Types/GenericSolver.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

static const Expr *checkLocationValue(Context &ctx, const Binder *name,
                                      SourceRange range) {
  if (name->kind == Binder::Kind::AnySetParam) {
    report(ctx, Diag::AnySetAsValue, range, name->name)
        .note(name->range, "it may be `all`; a `locset` is always finite");
    return makeError(ctx, range);
  }
  noteEffect(ctx, range, "uses a name as a value");
  if (name->kind != Binder::Kind::Declared) {
    const Frame *compute = ctx.item->computation;
    assert(compute && "only a choreography binds such a name");
    if (!compute->isAnywhere && !compute->names.contains(name))
      requireKnows(ctx, compute->where, name, range, "it uses as a value");
    for (Frame &frame : llvm::reverse(ctx.item->frames))
      if (!frame.names.insert(name) || &frame == compute)
        break;
  }
  Type::Kind kind = name->isLocation() ? Type::Kind::Loc : Type::Kind::LocSet;
  auto *expr = make<NameExpr>(ctx, range,
                              ctx.types.getName(kind, ctx.types.getSet(name)));
  expr->name = name;
  return expr;
}

const Expr *sema::checkName(Context &ctx, const syntax::NameExpr *expr,
                            Expectation expected) {
  if (const auto *wanted = getExpected<FunctionType>(ctx, expected);
      wanted && wanted->params.size() == 1)
    if (const Type *type = findConversion(ctx, expr->name))
      return checkConversionValue(ctx, type, wanted, expr->range);
  Symbol symbol = lookUp(ctx, Namespace::Values, expr->name, "name");
  SourceRange range = expr->range;
  if (const auto *variable = symbol.get<const Variable>())
    return checkVariable(ctx, variable, range);
  if (const auto *name = symbol.get<const Binder>())
    return checkLocationValue(ctx, name, range);
  if (auto *constant = symbol.get<Constant>())
    return useConstant(ctx, *constant, range);
  if (const auto *function = symbol.get<const FunctionDecl>())
    return checkFunctionValue(ctx, function, range, expected);
  if (const auto *choreography = symbol.get<const ChoreoDecl>()) {
    const FunctionDecl *function = getLocalFunction(ctx, choreography, range);
    return function ? checkFunctionValue(ctx, function, range, expected)
                    : makeError(ctx, range);
  }
  if (const auto *builtin = symbol.get<const Builtin>())
    return checkBuiltinValue(ctx, builtin, range, expected);
  const auto *variant = symbol.get<const Variant>();
  if (variant && variant->parent->kind != TypeDecl::Kind::ChoreoEnum)
    return checkConstructorValue(ctx, variant, range, expected);
  reportMisuse(ctx, Diag::WrongUse, expr->name, symbol, "a local value")
      .hint("it can be used only in a choreography, outside `S.e`");
  return makeError(ctx, range);
}

const Expr *sema::checkVariable(Context &ctx, const Variable *variable,
                                SourceRange range) {
  const Type *type = variable->type;
  const Frame *compute = ctx.item->computation;
  if (compute && variable->index < compute->firstVariable) {
    const auto *located = dyn_cast<LocatedType>(type);
    if (!located) {
      if (type != ctx.errorType)
        report(ctx, Diag::NotALocatedVariable, range, variable->name,
               show(ctx, type))
            .hint(isa<TupleType>(type)
                      ? "take it apart first, as in `let (a, b) = " +
                            variable->name.str() + ";`"
                      : "a computation can use only variables of a type `T@S`");
      return makeError(ctx, range);
    }
    // A second use in one computation is the same mistake.
    bool isNew = !compute->isAnywhere && !compute->captures.contains(variable);
    if (isNew && !isInside(compute->where, located->holders))
      reportVariableNotHere(ctx, variable, range, compute->where);
    else if (isNew && located->isEach && !compute->usesOwnValues)
      reportNotShared(ctx, range, located)
          .hint("or let each member compute its own: `each " +
                toString(compute->where) + ".(...)`");
    type = located->local;
  }
  capture(ctx, variable);
  auto *expr = make<VariableExpr>(ctx, range, type);
  expr->variable = variable;
  return expr;
}

const Expr *sema::checkFunctionValue(Context &ctx, const FunctionDecl *decl,
                                     SourceRange range, Expectation expected) {
  GenericSolver solver(ctx.types, ctx.unifier, range, decl->generics);
  solver.expect(decl->type, expected.type);
  return makeFunction(ctx, decl, range, solver.finish());
}
