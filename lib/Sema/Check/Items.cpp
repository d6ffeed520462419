// Checks items. They may come in any order, so each phase covers all of them:
// names, then generics, then signatures, then bodies.

#include "Check/Items.h"

#include "Check/CInterface.h"
#include "Check/Choreo/Closure.h"
#include "Check/Declarations.h"
#include "Check/Errors.h"
#include "Check/Generics.h"
#include "Check/Local/Builtin.h"
#include "Check/Local/Constant.h"
#include "Check/Local/Expr.h"
#include "Check/Pattern.h"
#include "Check/Prelude.h"
#include "Check/Signatures.h"

using namespace lamfork;
using namespace lamfork::sema;

static void findMain(Context &ctx, const SourceFile &mainFile) {
  std::optional<Symbol> symbol = ctx.globals.find(
      Namespace::Values, "main", ctx.globals.getView(ctx.input.mainPosition));
  if (symbol && symbol->isBroken())
    return;
  ctx.program.main = symbol ? symbol->get<const ChoreoDecl>() : nullptr;
  // In a library too, a `main` that is no choreography is a mistake.
  if (!symbol && !ctx.input.requiresMain)
    return;
  if (mainFile.getText().empty()) {
    report(ctx, Diag::EmptyFile, mainFile.getRange());
  } else if (!ctx.program.main) {
    Diagnostic &error =
        report(ctx, Diag::NoMain,
               symbol ? symbol->range : mainFile.getRange().before());
    if (symbol)
      error.hint("this `main` is " + symbol->describe() +
                 "; a program starts at a choreography, as in `locations Main; "
                 "choreo main() { Main.print(1); }`");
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
  if (syntax->isExport)
    checkExport(ctx, syntax, decl);
  for (const Variable *param : decl->params)
    ctx.item->letKeywords[param] = param->range.before();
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

/// Checks the bodies of the program's own items, and then those of the prelude
/// that they lead to.
static void checkBodies(Context &ctx, ArrayRef<DeclaredItem> items) {
  llvm::DenseMap<const Decl *, const DeclaredItem *> preludeItems;
  for (const DeclaredItem &declared : items) {
    if (!declared.syntax->isPrelude)
      checkBody(ctx, declared);
    else if (declared.decl)
      preludeItems[declared.decl] = &declared;
    if (ctx.input.isPreludeAlone && declared.decl)
      ctx.reached.insert(declared.decl);
  }
  // The list grows while it is walked.
  for (size_t next = 0; next < ctx.reached.size(); ++next) {
    const Decl *decl = ctx.reached[next];
    ctx.reached.insert_range(ctx.leadsTo.lookup(decl));
    checkBody(ctx, *preludeItems.at(decl));
  }
  dropUnreached(ctx);
}

bool sema::checkItems(Context &ctx) {
  declareBuiltins(ctx);
  checkImportPrefixes(ctx);
  std::vector<DeclaredItem> items;
  for (const syntax::Item *syntax : ctx.input.module.items)
    if (DeclaredItem declared = declareItem(ctx, syntax); !syntax->isHeadBroken)
      items.push_back(declared);

  for (const DeclaredItem &declared : items)
    resolveHead(ctx, declared);
  for (const DeclaredItem &declared : items)
    resolveSignature(ctx, declared);
  ctx.areFieldsResolved = true;
  for (auto [type, use] : ctx.uncheckedPayloads)
    checkPayloads(ctx, type, use);
  findMain(ctx, *ctx.input.mainFile);

  checkBodies(ctx, items);
  assert((ctx.errorCount == 0 || !ctx.diagnostics.empty()) &&
         "an error was lost");

  spreadEffects(ctx.program, ctx.uses, ctx.effects);
  for (auto [choreography, function] : ctx.localFunctions)
    if (!function->type->isIo &&
        ctx.effects.contains(choreography->range.begin))
      return false;
  orderConstants(ctx.program, ctx.uses, ctx.diagnostics);
  checkInstances(ctx.program, ctx.uses, ctx.unifier.getEquated(),
                 ctx.diagnostics);
  if (ctx.input.index)
    buildIndex(ctx.input.module, ctx.mentions, ctx.candidates, ctx.types,
               *ctx.input.index);
  return true;
}
