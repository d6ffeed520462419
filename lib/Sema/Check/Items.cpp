// Checks items. They may come in any order, so each phase covers all of them:
// names, then generics, then signatures, then bodies.

#include "Check/Items.h"

#include "Check/Choreo/Closure.h"
#include "Check/Declarations.h"
#include "Check/Errors.h"
#include "Check/Generics.h"
#include "Check/Local/Builtin.h"
#include "Check/Local/Constant.h"
#include "Check/Local/Expr.h"
#include "Check/Pattern.h"
#include "Check/Signatures.h"

using namespace lamfork;
using namespace lamfork::sema;

static void findMain(Context &ctx, const SourceFile &mainFile) {
  std::optional<Symbol> symbol = ctx.globals.values.find("main");
  if (symbol && symbol->isBroken())
    return;
  ctx.program.main = symbol ? symbol->get<const ChoreoDecl>() : nullptr;
  if (mainFile.getText().empty()) {
    report(ctx, Diag::EmptyFile, mainFile.getRange());
  } else if (!ctx.program.main) {
    Diagnostic &error =
        report(ctx, Diag::NoMain,
               symbol ? symbol->range : mainFile.getRange().before());
    if (symbol)
      error.hint("this `main` is " + symbol->describe() +
                 "; a program starts at a choreography");
  } else if (!ctx.program.main->generics.empty() ||
             !ctx.program.main->params.empty() ||
             !(ctx.program.main->result->isUnit() ||
               ctx.program.main->result->hasError)) {
    report(ctx, Diag::MainSignature, symbol->range)
        .hint("a location reads the program's arguments with `args()`");
  }
}

static void checkFunctionBody(Context &ctx, const syntax::FunctionItem *syntax,
                              FunctionDecl *decl) {
  if (!syntax->body)
    return;
  Frame &frame = pushFrame(ctx, Frame::Kind::Function);
  frame.mayDoIo = syntax->isIo;
  frame.result = Expectation::require(decl->type->result);
  ctx.item->variableCount = decl->params.size();
  ctx.item->hasErrors = decl->type->hasError;
  decl->body = check(ctx, syntax->body, frame.result);
  decl->variableCount = ctx.item->variableCount;
}

static void checkBody(Context &ctx, const DeclaredItem &declared) {
  if (auto *constant = declared.symbol.get<Constant>())
    return checkConstant(ctx, *constant);
  auto scope = ctx.signatureScopes.find(declared.decl);
  if (scope == ctx.signatureScopes.end())
    return;

  ItemGuard guard(ctx, declared.syntax, declared.decl);
  ctx.item->locals = std::move(scope->second);
  if (const auto *function = dyn_cast<syntax::FunctionItem>(declared.syntax))
    return checkFunctionBody(ctx, function,
                             static_cast<FunctionDecl *>(declared.decl));
  const auto *choreo = cast<syntax::ChoreoItem>(declared.syntax);
  auto *decl = static_cast<ChoreoDecl *>(declared.decl);
  pushFrame(ctx, Frame::Kind::Choreo);
  ctx.item->variableCount = decl->params.size();
  ctx.item->hasErrors = decl->type->hasError;
  checkChoreoBody(ctx, choreo->signature, choreo->body, decl);
  decl->variableCount = ctx.item->variableCount;
}

void sema::checkItems(Context &ctx, const SourceFile &mainFile) {
  declareBuiltins(ctx);
  std::vector<DeclaredItem> items;
  for (const syntax::Item *syntax : ctx.module.items)
    if (DeclaredItem declared = declareItem(ctx, syntax); !syntax->isHeadBroken)
      items.push_back(declared);

  for (const DeclaredItem &declared : items)
    resolveHead(ctx, declared);
  for (const DeclaredItem &declared : items)
    resolveSignature(ctx, declared);
  ctx.areFieldsResolved = true;
  for (auto [type, use] : ctx.uncheckedPayloads)
    checkPayloads(ctx, type, use);
  findMain(ctx, mainFile);
  for (const DeclaredItem &declared : items)
    checkBody(ctx, declared);

  assert((ctx.errorCount == 0 || !ctx.diagnostics.empty()) &&
         "an error was lost");

  orderConstants(ctx.program, ctx.uses, ctx.diagnostics);
  checkInstances(ctx.program, ctx.uses, ctx.unifier.getEquated(),
                 ctx.diagnostics);
  if (ctx.index)
    buildIndex(ctx.module, ctx.mentions, /*candidates=*/{}, ctx.types,
               *ctx.index);
}
