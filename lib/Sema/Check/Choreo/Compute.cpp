// Checks local computations.

#include "Check/Choreo/Compute.h"

#include "Check/Choreo/Team.h"
#include "Check/Inference.h"
#include "Check/Local/Expr.h"
#include "Check/Sets.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace lamfork;
using namespace lamfork::sema;

const ChoreoExpr *sema::checkCompute(Context &ctx, SourceRange range,
                                     const syntax::Set &where,
                                     const syntax::Expr *body,
                                     Expectation expected, bool isEach) {
  Expectation local;
  if (const auto *located = getExpected<LocatedType>(ctx, expected))
    local = expected.with(located->local);
  else if (expected.type == ctx.errorType || expected.type == ctx.unitType)
    local = expected;
  std::optional<LocationSet> set =
      isEach ? resolveFiniteSet(ctx, where, "the set of an `each`")
             : resolveSet(ctx, where);
  return makeCompute(ctx, range, set, isEach, [&] {
    const Expr *value = check(ctx, body, local);
    return std::pair(value, local.isRequired ? local.type : value->type);
  });
}

const ChoreoExpr *sema::makeCompute(
    Context &ctx, SourceRange range, std::optional<LocationSet> set,
    bool isEach,
    llvm::function_ref<std::pair<const Expr *, const Type *>()> fillBody) {
  bool isValid = set && takeStep(ctx, *set, range, "compute");
  Frame &frame = pushFrame(ctx, Frame::Kind::Compute);
  frame.where = set.value_or(LocationSet());
  frame.isAnywhere = !isValid;
  frame.mayDoIo = frame.usesOwnValues = !set || isEach || getOnlyLocation(*set);
  llvm::SaveAndRestore inComputation(ctx.item->computation, &frame);
  auto [body, type] = fillBody();

  auto *compute = make<ComputeChoreo>(
      ctx, range,
      set ? ctx.types.getLocated(type, *set, isEach) : ctx.errorType);
  compute->where = frame.where;
  compute->body = body;
  compute->isEach = isEach;
  compute->doesIo = frame.doesIo;
  compute->captures = ctx.program.arena.copy(frame.captures.getArrayRef());
  compute->names = ctx.program.arena.copy(frame.names.getArrayRef());
  ctx.item->frames.pop_back();
  return compute;
}
