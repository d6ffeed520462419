// Resolves all of an item but its body.

#include "Check/Signatures.h"

#include "Check/CInterface.h"
#include "Check/Errors.h"
#include "Check/Generics.h"
#include "Check/Inference.h"
#include "Check/Names.h"
#include "Check/Prelude.h"
#include "Check/Sets.h"
#include "Check/TypeExpr.h"
#include "llvm/ADT/STLExtras.h"

using namespace lamfork;
using namespace lamfork::sema;

void sema::resolveHead(Context &ctx, const DeclaredItem &declared) {
  if (!isa<syntax::DataItem, syntax::AliasItem>(declared.syntax))
    return;
  ItemGuard guard(ctx, declared.syntax, declared.decl);
  ScopeGuard scope(ctx);
  if (auto *alias = declared.symbol.get<Alias>()) {
    alias->generics =
        resolveGenerics(ctx, alias->syntax->generics, Layer::Either, scope);
    return;
  }
  const auto *data = cast<syntax::DataItem>(declared.syntax);
  auto *decl = static_cast<TypeDecl *>(declared.decl);
  decl->generics = resolveGenerics(
      ctx, data->generics, data->owners ? Layer::Choreo : Layer::Local, scope);
  if (data->owners)
    decl->owners = resolveSet(ctx, data->owners).value_or(LocationSet::all());
  if (decl->isPrelude && data->isStruct)
    findStructuralFunctions(ctx, decl);
  if (ctx.item->hasErrors)
    ctx.brokenTypes.insert(decl);
}

static void
forEachInstance(const Type *type,
                llvm::function_ref<void(const NominalType *)> visit) {
  if (const auto *nominal = dyn_cast<NominalType>(type))
    visit(nominal);
  forEachChild(type, [&](const Type *part) { forEachInstance(part, visit); });
}

static void resolveFields(Context &ctx, const syntax::DataItem *syntax,
                          const TypeDecl *decl) {
  for (const Binder *generic : decl->generics)
    declare(ctx, generic);
  bool isChoreo = decl->kind == TypeDecl::Kind::ChoreoEnum;

  for (auto [written, variant] :
       llvm::zip_equal(syntax->variants, decl->variants)) {
    SmallVector<Field> fields;
    for (const syntax::Param &field : written.fields) {
      SourceRange range = field.type->range;
      const Type *type =
          resolveType(ctx, field.type, isChoreo ? Layer::Choreo : Layer::Local);
      if (isChoreo && !ctx.brokenTypes.contains(decl) &&
          !checkOwnedInside(ctx, type, decl->owners, range,
                            Diag::PayloadOutside))
        type = ctx.errorType;
      forEachInstance(type, [&](const NominalType *instance) {
        recordUse(ctx, instance->decl, range, instance->decl->generics,
                  instance->args);
      });
      if (field.name) {
        auto [first, isNew] = ctx.fieldIndices.try_emplace(
            {decl, field.name.text}, fields.size());
        if (!isNew)
          reportDuplicate(ctx, field.name, fields[first->second].range);
      }
      fields.push_back(
          {field.name.text, field.name ? field.name.range : range, type});
    }
    // The checker made the variant; only its users see it as constant.
    const_cast<Variant *>(variant)->fields = ctx.program.arena.copy(fields);
    for (const Field &field : variant->fields)
      mention(ctx, {field.name, field.range}, {&field, field.range});
  }
}

static void resolveFunction(Context &ctx, const syntax::FunctionItem *syntax,
                            FunctionDecl *decl) {
  const syntax::Signature &signature = syntax->signature;
  decl->type = resolveFunctionType(ctx, signature, syntax->isIo);
  SmallVector<const Variable *> params;
  for (auto [param, type] :
       llvm::zip_equal(signature.params, decl->type->params)) {
    Variable *variable = makeVariable(ctx, param.name, type);
    variable->isMutable = param.isMutable;
    params.push_back(variable);
  }
  decl->params = ctx.program.arena.copy(params);
  decl->variableCount = params.size();
  if (!syntax->body && !decl->isIntrinsic())
    checkExtern(ctx, syntax, decl);
}

void sema::resolveSignature(Context &ctx, const DeclaredItem &declared) {
  ItemGuard guard(ctx, declared.syntax, declared.decl);
  ScopeGuard scope(ctx);
  if (auto *alias = declared.symbol.get<Alias>()) {
    resolveAlias(ctx, *alias, alias->syntax->name.range);
  } else if (auto *constant = declared.symbol.get<Constant>()) {
    if (constant->syntax->type)
      constant->decl->type =
          resolveType(ctx, constant->syntax->type, Layer::Local);
  } else if (const auto *data = dyn_cast<syntax::DataItem>(declared.syntax)) {
    resolveFields(ctx, data, static_cast<TypeDecl *>(declared.decl));
  } else if (const auto *function =
                 dyn_cast<syntax::FunctionItem>(declared.syntax)) {
    auto *decl = static_cast<FunctionDecl *>(declared.decl);
    decl->generics =
        resolveGenerics(ctx, function->signature.generics, Layer::Local, scope);
    resolveFunction(ctx, function, decl);
    for (const Variable *param : decl->params)
      declare(ctx, param, &scope);
  } else if (const auto *choreo =
                 dyn_cast<syntax::ChoreoItem>(declared.syntax)) {
    auto *decl = static_cast<ChoreoDecl *>(declared.decl);
    decl->generics =
        resolveGenerics(ctx, choreo->signature.generics, Layer::Choreo, scope);
    resolveChoreoSignature(ctx, choreo->signature, decl);
    for (const Variable *param : decl->params)
      declare(ctx, param, &scope);
  }
  // The body goes on with these names, also with those that were unknown.
  if (isa<syntax::FunctionItem, syntax::ChoreoItem>(declared.syntax)) {
    scope.keep();
    ctx.signatureScopes[declared.decl] = std::move(ctx.item->locals);
  }
}

void sema::resolveChoreoSignature(Context &ctx,
                                  const syntax::Signature &signature,
                                  ChoreoDecl *decl) {
  const ChoreoType *type = resolveChoreoType(ctx, signature, decl->generics);
  if (decl == ctx.item->decl && decl->name == "main" && decl->generics.empty())
    type = ctx.types.getChoreo({}, type->params, type->result,
                               ctx.types.getSet(ctx.program.locations));
  SmallVector<const Variable *> params;
  for (auto [param, paramType] :
       llvm::zip_equal(signature.params, type->params))
    params.push_back(makeVariable(ctx, param.name, paramType));
  decl->params = ctx.program.arena.copy(params);
  decl->result = type->result;
  decl->team = type->team;
  decl->type = ctx.types.rebind(type);
}
