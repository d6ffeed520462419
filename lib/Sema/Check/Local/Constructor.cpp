// Checks the constructors of structs and enums.

#include "Check/Local/Constructor.h"

#include "Check/Inference.h"
#include "Check/Names.h"
#include "Check/Prelude.h"
#include "Types/GenericSolver.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

const FunctionType *sema::getConstructorType(Context &ctx,
                                             const Variant *variant) {
  const TypeDecl *decl = variant->parent;
  return ctx.types.getFunction(
      llvm::map_to_vector(variant->fields,
                          [](const Field &field) { return field.type; }),
      ctx.types.getNominal(decl, ctx.types.getArguments(decl->generics)),
      false);
}

const Expr *sema::construct(Context &ctx, const CallSite &site,
                            const Variant *variant) {
  const TypeDecl *decl = variant->parent;
  bool isStruct = decl->kind == TypeDecl::Kind::Struct;
  if (ctx.brokenTypes.contains(decl) ||
      !checkLabels(ctx, site, isStruct ? variant : nullptr) ||
      !checkArity(ctx, site.range, site.callee, site.args.size(),
                  variant->fields.size(), decl))
    return skipCall(ctx, site);
  GenericSolver solver(ctx.types, ctx.unifier, site.range, decl->generics);
  auto [fields, generics] = checkArguments(
      ctx, site, decl->generics, getConstructorType(ctx, variant), solver);
  auto *expr = make<ConstructExpr>(ctx, site.range,
                                   ctx.types.getNominal(decl, generics));
  expr->variant = variant;
  expr->fields = fields;
  if (generics.empty())
    noteNeed(ctx, decl);
  else
    recordUse(ctx, decl, site.range, decl->generics, generics);
  return expr;
}

const Expr *sema::checkConstructorValue(Context &ctx, const Variant *variant,
                                        SourceRange range,
                                        Expectation expected) {
  const TypeDecl *decl = variant->parent;
  if (variant->fields.empty() || ctx.brokenTypes.contains(decl))
    return construct(ctx, {range, range, {}, expected}, variant);

  const FunctionType *declared = getConstructorType(ctx, variant);
  GenericSolver solver(ctx.types, ctx.unifier, range, decl->generics);
  solver.expect(declared, expected.type);
  const auto *type = cast<FunctionType>(solver.guess(declared));

  SmallVector<const Pattern *> params;
  SmallVector<const Expr *> fields;
  for (const Type *fieldType : type->params) {
    auto *param = make<BindPattern>(ctx, range, fieldType);
    auto *field = make<VariableExpr>(ctx, range, fieldType);
    field->variable = param->variable =
        makeVariable(ctx, {"field", range}, fieldType);
    params.push_back(param);
    fields.push_back(field);
  }
  auto *body = make<ConstructExpr>(ctx, range, type->result);
  body->variant = variant;
  body->fields = ctx.program.arena.copy(fields);
  auto *lambda = make<LambdaExpr>(ctx, range, type);
  lambda->id = ctx.lambdaCount++;
  lambda->params = ctx.program.arena.copy(params);
  lambda->body = body;
  return lambda;
}
