// Checks constants, each when its type is first needed.

#include "Check/Local/Constant.h"

#include "Check/Errors.h"
#include "Check/Inference.h"
#include "Check/Local/Expr.h"
#include "lamfork/Basic/Limits.h"

using namespace lamfork;
using namespace lamfork::sema;

void sema::checkConstant(Context &ctx, Constant &constant) {
  if (constant.progress != Progress::NotStarted)
    return;
  constant.progress = Progress::Started;
  ConstDecl *decl = constant.decl;
  ItemGuard guard(ctx, constant.syntax, decl);
  pushFrame(ctx, Frame::Kind::Const);
  unsigned firstUnknown = ctx.unifier.getUnknownCount();
  size_t errorsBefore = ctx.errorCount;
  decl->value =
      check(ctx, constant.syntax->value, {decl->type, decl->type != nullptr});
  if (!decl->type)
    decl->type = fixType(ctx, decl->value->type, firstUnknown, errorsBefore,
                         constant.syntax->name, decl->value->range);
  decl->variableCount = ctx.item->variableCount;
  constant.progress = Progress::Done;
}

const Expr *sema::useConstant(Context &ctx, Constant &constant,
                              SourceRange range) {
  recordUse(ctx, constant.decl, range);
  if (!constant.decl->type && constant.progress == Progress::NotStarted) {
    if (ctx.depth > limits::chain)
      report(ctx, Diag::DefinitionsTooDeep, range, limits::chain);
    else
      checkConstant(ctx, constant);
  }
  // Without a type it is on a cycle, which orderConstants reports.
  if (!constant.decl->type)
    return makeError(ctx, range);
  auto *expr = make<ConstExpr>(ctx, range, constant.decl->type);
  expr->decl = constant.decl;
  return expr;
}
