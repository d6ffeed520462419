// Builds the nodes for syntax that stands for other syntax.

#include "Check/Local/Desugar.h"

#include "Check/Inference.h"
#include "Check/Local/Call.h"
#include "Check/Names.h"
#include "Check/Prelude.h"

using namespace lamfork;
using namespace lamfork::sema;

std::pair<const Pattern *, const Variable *>
sema::makeTemporary(Context &ctx, const Type *type, SourceRange range,
                    StringRef name) {
  auto *bind = make<BindPattern>(ctx, range, type);
  bind->variable = makeVariable(ctx, {name, range}, type);
  return {bind, bind->variable};
}

const Expr *sema::makeRead(Context &ctx, const Variable *variable,
                           SourceRange range) {
  auto *read = make<VariableExpr>(ctx, range, stripHolders(variable->type));
  read->variable = variable;
  return read;
}

const Expr *sema::makeLet(Context &ctx, const Pattern *pattern,
                          const Expr *value) {
  auto *let = make<LetExpr>(ctx, value->range, ctx.unitType);
  let->pattern = pattern;
  let->value = value;
  return let;
}

const Expr *sema::makeBlock(Context &ctx, SourceRange range,
                            ArrayRef<const Expr *> statements,
                            const Expr *result) {
  auto *block =
      make<BlockExpr>(ctx, range, result ? result->type : ctx.unitType);
  block->statements = ctx.program.arena.copy(statements);
  block->result = result;
  return block;
}

const Expr *sema::makeUnreachable(Context &ctx, SourceRange range) {
  return make<UnreachableExpr>(
      ctx, range, ctx.unifier.makeUnknown(range, /*diverges=*/true));
}

const Expr *sema::makePreludeCall(Context &ctx, SourceRange range,
                                  const llvm::Twine &name,
                                  ArrayRef<GenericArg> generics,
                                  ArrayRef<const Expr *> args) {
  const Expr *callee =
      makeFunction(ctx, getPreludeFunction(ctx, name), range, generics);
  const auto *type = dyn_cast<FunctionType>(callee->type);
  auto *call = make<CallExpr>(ctx, range, type ? type->result : ctx.errorType);
  call->callee = callee;
  call->args = ctx.program.arena.copy(args);
  return call;
}
